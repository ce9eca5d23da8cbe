<?php
/** "Recommended" as a sorting of the catalogue. It is the one thing for which a page waits for the server, and never long. */

namespace Alsobought;

defined( 'ABSPATH' ) || exit;

const SORTING = 'alsobought';
/** The first so many products are reordered, and the rest follow in the shop's order. */
const MOST_SORTED = 1000;
const SORTING_PATIENCE_MS = 400;

function offer_sorting( array $options ): array {
	return may_see( '' !== setting( 'preview' ) ) ? $options + array( SORTING => __( 'Recommended', 'alsobought' ) ) : $options;
}

add_filter( 'woocommerce_catalog_orderby', __NAMESPACE__ . '\offer_sorting' );
add_filter( 'woocommerce_default_catalog_orderby_options', __NAMESPACE__ . '\offer_sorting' );

/** The widget's cookies say who may be recognised. Gives the fields and the headers that name them. */
function sorted_for(): array {
	$has_no_consent = isset( $_COOKIE['alsobought_refused'] ) || ( function_exists( 'wp_has_consent' ) && ! wp_has_consent( 'statistics' ) );
	if ( $has_no_consent ) {
		return array( array(), array() );
	}
	if ( '' !== shopper_token() ) {
		return array( array(), array( 'X-Shopper-Token' => shopper_token() ) );
	}
	// An id with an owner is that of a customer who has just signed out. The widget has yet to replace it.
	$visitor = isset( $_COOKIE['alsobought_owner'] ) ? '' : $_COOKIE['alsobought_visitor'] ?? '';
	return array( is_string( $visitor ) && preg_match( '/^\w{1,64}$/D', $visitor ) ? array( 'visitorId' => $visitor ) : array(), array() );
}

/** WordPress rounds a time limit up to a second. */
function hurry( $curl ): void {
	curl_setopt_array( $curl, array( CURLOPT_NOSIGNAL => true, CURLOPT_TIMEOUT_MS => SORTING_PATIENCE_MS ) );
}

/** The ids in the recommended order, or none. After a failure, the server is left alone for a minute. */
function reranked( array $ids, bool $is_search ): array {
	list( $who, $headers ) = sorted_for();
	if ( $who || $headers ) {
		\WC_Cache_Helper::set_nocache_constants();
		wc_nocache_headers();
	}
	// Kept for a while, so that the pages of one listing join up.
	$name = 'alsobought_order_' . md5( wp_json_encode( array( $ids, $is_search, $who, $headers ? get_current_user_id() : 0 ) ) );
	$kept = get_transient( $name );
	if ( $kept || get_transient( 'alsobought_slow' ) ) {
		return $kept ?: array();
	}
	// A search's order says what was looked for. The catalogue's says nothing.
	$asked = array( 'items' => $ids ) + $who + ( $is_search ? array() : array( 'strength' => 1 ) );
	add_action( 'http_api_curl', __NAMESPACE__ . '\hurry' );
	$reply = ask_server( 'rerank', $asked, $headers, SORTING_PATIENCE_MS / 1000 );
	remove_action( 'http_api_curl', __NAMESPACE__ . '\hurry' );
	if ( is_wp_error( $reply ) ) {
		set_transient( 'alsobought_slow', 1, MINUTE_IN_SECONDS );
		return array();
	}
	$order = array_map( 'intval', array_column( (array) ( $reply['items'] ?? array() ), 'itemId' ) );
	set_transient( $name, $order, 10 * MINUTE_IN_SECONDS );
	return $order;
}

add_action(
	'woocommerce_product_query',
	function ( \WP_Query $query ) {
		if ( SORTING === $query->get( 'orderby' ) ) {
			$query->set( 'orderby', $query->is_search() ? 'relevance' : 'menu_order title' );
			$query->set( 'alsobought_sorted', may_see( '' !== setting( 'preview' ) ) );
		}
	}
);

// Last, so that the clauses hold every filter that the shopper has chosen.
add_filter(
	'posts_clauses',
	function ( array $clauses, \WP_Query $query ) {
		global $wpdb;
		if ( ! $query->get( 'alsobought_sorted' ) ) {
			return $clauses;
		}
		$own   = $clauses['orderby'] ?: "$wpdb->posts.ID";
		$ids   = $wpdb->get_col( "SELECT $wpdb->posts.ID FROM $wpdb->posts {$clauses['join']} WHERE 1=1 {$clauses['where']} GROUP BY $wpdb->posts.ID ORDER BY $own LIMIT " . MOST_SORTED );
		$order = count( $ids ) > 1 ? reranked( $ids, $query->is_search() ) : array();
		if ( $order ) {
			$clauses['orderby'] = "FIELD($wpdb->posts.ID, " . implode( ',', array_reverse( $order ) ) . ") DESC, $own";
		}
		return $clauses;
	},
	PHP_INT_MAX,
	2
);
