<?php
/** The widget's script, and what it needs to know of the page. */

namespace Alsobought;

defined( 'ABSPATH' ) || exit;

/** Page caches pass over signed-in users, so no one else is given it. */
function shopper_token(): string {
	if ( ! is_user_logged_in() || '' === setting( 'secret' ) ) {
		return '';
	}
	$claim = get_current_user_id() . '.' . ( time() + DAY_IN_SECONDS );
	return $claim . '.' . hash_hmac( 'sha256', $claim, setting( 'secret' ) );
}

function page_product(): ?\WC_Product {
	return is_product() ? ( wc_get_product( get_queried_object_id() ) ?: null ) : null;
}

function load_translations(): void {
	// The shop's own load first, and so win. The plug-in's serve every variety of their language.
	get_translations_for_domain( 'alsobought' );
	$bundled = dirname( PLUGIN_FILE ) . '/languages/' . substr( determine_locale(), 0, 2 );
	if ( file_exists( "$bundled.l10n.php" ) ) {
		load_textdomain( 'alsobought', "$bundled.mo" );
	}
}

/** The headings that read otherwise on this page. */
function words(): array {
	$words   = array(
		'Picked for you'                 => __( 'Picked for you', 'alsobought' ),
		'From your favourite categories' => __( 'From your favourite categories', 'alsobought' ),
		'You may also like'              => __( 'You may also like', 'alsobought' ),
		'Goes well with this'            => __( 'Goes well with this', 'alsobought' ),
		'Complete your order'            => __( 'Complete your order', 'alsobought' ),
		'Buy it again'                   => __( 'Buy it again', 'alsobought' ),
		'Recently viewed'                => __( 'Recently viewed', 'alsobought' ),
		'Trending now'                   => __( 'Trending now', 'alsobought' ),
		'Best sellers'                   => __( 'Best sellers', 'alsobought' ),
		'New arrivals'                   => __( 'New arrivals', 'alsobought' ),
	);
	$product = page_product();
	// WooCommerce gives that heading to the merchant's upsells.
	if ( $product && $product->get_upsell_ids() ) {
		$words['You may also like'] = __( 'Related products', 'woocommerce' );
	}
	return array_filter( apply_filters( 'alsobought_headings', $words ), fn ( $text, $english ) => $text !== $english, ARRAY_FILTER_USE_BOTH );
}

/** With Polylang or WPML each translation is a product of its own, and a page shows those of its language. */
function language_filter(): string {
	$language = function_exists( 'pll_current_language' ) ? pll_current_language() : apply_filters( 'wpml_current_language', null );
	return $language ? 'NOT language != ' . wp_json_encode( $language ) : '';
}

/** The merchant's own choices keep their place on the page, so no row repeats them. */
function hand_picked(): array {
	$product = page_product();
	if ( $product ) {
		return $product->get_upsell_ids();
	}
	return is_cart() && WC()->cart ? WC()->cart->get_cross_sells() : array();
}

function print_script(): void {
	if ( ! is_set_up() ) {
		return;
	}
	$words = words();
	$data  = array(
		'server'   => setting( 'server' ),
		'key'      => setting( 'key' ),
		'platform' => 'woocommerce',
		'ajax'     => \WC_AJAX::get_endpoint( '%%endpoint%%' ),
		'item'     => is_product() ? (string) get_queried_object_id() : '',
		'exclude'  => implode( ',', hand_picked() ),
		'filter'   => language_filter(),
		'words'    => $words ? wp_json_encode( $words ) : '',
		'shopper'  => shopper_token(),
		'consent'  => setting( 'no_consent' ) ? 'granted' : '',
	);
	// Optimisers that merge or delay scripts would lose the tag's settings. These marks ask them not to.
	$attributes = array( 'id' => 'alsobought-js', 'nowprocket' => true, 'data-noptimize' => '1', 'data-no-optimize' => '1', 'data-cfasync' => 'false' );
	foreach ( array_filter( $data ) as $name => $value ) {
		$attributes[ "data-$name" ] = $value;
	}
	wp_print_inline_script_tag( asset( 'loader.js' ), $attributes );
}

function asset( string $name ): string {
	return file_get_contents( dirname( PLUGIN_FILE ) . "/assets/$name" );
}

// By now a multilingual plug-in has chosen the page's language.
add_action( 'wp', __NAMESPACE__ . '\load_translations' );
add_action( 'wp_head', __NAMESPACE__ . '\print_script', 7 );
add_action( 'wp_head', fn () => is_set_up() && print( '<style id="alsobought-css">' . asset( 'rows.css' ) . '</style>' ), 100 );

add_filter( 'rocket_excluded_inline_js_content', fn ( $texts ) => array_merge( (array) $texts, array( 'window.alsobought' ) ) );
add_filter( 'wp_consent_api_registered_' . plugin_basename( PLUGIN_FILE ), '__return_true' );
