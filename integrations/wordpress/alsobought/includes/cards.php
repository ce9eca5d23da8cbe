<?php
/** Has the theme draw given products, as it draws its catalogue. */

namespace Alsobought;

defined( 'ABSPATH' ) || exit;

const MOST_CARDS = 60;
/** How long a browser or a CDN may keep the cards of a guest who has no cart. */
const CARDS_SECONDS = 300;

/** WooCommerce would draw a sold-out or protected product that is asked for by its id. */
function drawable( array $ids ): array {
	_prime_post_caches( $ids );
	return array_values(
		array_filter(
			$ids,
			function ( int $id ) {
				$product = wc_get_product( $id );
				return $product && ! $product->is_type( 'variation' ) && is_offered( $product ) && $product->is_in_stock();
			}
		)
	);
}

/** The first block that passes, also inside patterns and template parts. */
function find_block( array $blocks, callable $passes, int $depth = 0 ): ?array {
	foreach ( $depth < 20 ? $blocks : array() as $block ) {
		if ( $passes( $block ) ) {
			return $block;
		}
		$slug  = $block['attrs']['slug'] ?? '';
		$inner = $block['innerBlocks'];
		if ( 'core/pattern' === $block['blockName'] ) {
			$inner = parse_blocks( \WP_Block_Patterns_Registry::get_instance()->get_registered( $slug )['content'] ?? '' );
		}
		$found = find_block( $inner, $passes, $depth + 1 );
		if ( $found ) {
			return $found;
		}
	}
	return null;
}

/** The Product Collection of the theme's catalogue, with nothing in it but the cards. Null where it has none. */
function catalogue_block(): ?array {
	$template   = wp_is_block_theme() ? current( get_block_templates( array( 'slug__in' => array( 'archive-product' ) ) ) ) : null;
	$is_listing = fn ( $block ) => 'woocommerce/product-collection' === $block['blockName'] && ! empty( $block['attrs']['query']['inherit'] );
	$collection = $template ? find_block( parse_blocks( $template->content ), $is_listing ) : null;
	$cards      = $collection ? find_block( $collection['innerBlocks'], fn ( $block ) => 'woocommerce/product-template' === $block['blockName'] ) : null;
	if ( ! $cards ) {
		return null;
	}
	$shell = array( '<div class="wp-block-woocommerce-product-collection">', null, '</div>' );
	return array( 'innerBlocks' => array( $cards ), 'innerContent' => $shell, 'innerHTML' => implode( '', $shell ) ) + $collection;
}

function block_cards( array $block, array $ids ): string {
	$query = array( 'inherit' => false, 'filterable' => false, 'woocommerceHandPickedProducts' => $ids, 'orderBy' => 'post__in', 'perPage' => count( $ids ), 'offset' => 0 );

	$block['attrs']['query'] = $query + $block['attrs']['query'];
	return render_block( $block );
}

function classic_cards( array $ids, int $columns ): string {
	$given = array( 'ids' => implode( ',', $ids ), 'orderby' => 'post__in', 'columns' => $columns, 'limit' => count( $ids ), 'cache' => false );
	return ( new \WC_Shortcode_Products( $given ) )->get_content();
}

/** A section with an empty heading and all the cards. With no ids, WooCommerce would draw other products. */
function cards_html( array $ids, string $heading = '' ): string {
	$ids = drawable( $ids );
	if ( ! $ids ) {
		return '';
	}
	// A button would otherwise link to the address that drew it.
	add_filter( 'woocommerce_product_add_to_cart_url', fn ( $url, $product ) => strpos( $url, 'add-to-cart=' ) && ! $product->is_type( 'external' ) ? '?add-to-cart=' . $product->get_id() : $url, 100, 2 );
	add_filter( 'wp_omit_loading_attr_threshold', '__return_zero' );
	$block   = catalogue_block();
	// As many across as the related products that they replace.
	$columns = $block ? 5 : (int) ( apply_filters( 'woocommerce_output_related_products_args', array( 'posts_per_page' => 4, 'columns' => 4 ) )['columns'] ?? 4 );
	return sprintf(
		'<section class="%s" style="--alsobought-columns:%d"><h2 class="alsobought-heading%s">%s</h2>%s</section>',
		$block ? 'woocommerce' : 'related products',
		apply_filters( 'alsobought_columns', $columns ),
		$block ? ' wp-block-heading' : '',
		esc_html( $heading ),
		$block ? block_cards( $block, $ids ) : classic_cards( $ids, $columns )
	);
}

/** The style sheets that the drawing has asked for. A page without such blocks lacks them. */
function cards_styles(): string {
	if ( ! wp_is_block_theme() ) {
		return '';
	}
	// The theme's rules for single blocks are added to this handle, for the blocks that were drawn.
	wp_register_style( 'global-styles', false );
	wp_add_global_styles_for_blocks();
	$rules = implode( '', (array) wp_styles()->get_data( 'global-styles', 'after' ) ) . wp_style_engine_get_stylesheet_from_context( 'block-supports' );
	ob_start();
	wp_styles()->do_items();
	return ob_get_clean() . sprintf( '<style id="alsobought-%s">%s</style>', md5( $rules ), wp_strip_all_tags( $rules ) );
}

/** Whether every guest without a cart would be given these very cards. */
function is_same_for_guests(): bool {
	$is_located = in_array( get_option( 'woocommerce_default_customer_address' ), array( 'geolocation', 'geolocation_ajax' ), true );
	return apply_filters( 'alsobought_cache_cards', ! is_user_logged_in() && ! WC()->session->has_session() && ! $is_located );
}

add_action(
	'wc_ajax_alsobought_cards',
	function () {
		$ids = $_GET['ids'] ?? '';
		if ( ! is_string( $ids ) || ! preg_match( '/^\d{1,18}(,\d{1,18}){0,' . ( MOST_CARDS - 1 ) . '}$/D', $ids ) ) {
			wp_send_json( array( 'detail' => sprintf( 'ids must be 1 to %d product ids, with commas between them.', MOST_CARDS ) ), 400 );
		}
		$html = cards_html( array_unique( array_map( 'intval', explode( ',', $ids ) ) ) );
		if ( is_same_for_guests() ) {
			header_remove( 'Expires' );
			header( 'Cache-Control: public, max-age=' . CARDS_SECONDS );
			header( 'Vary: Cookie', false );
		}
		wp_send_json( array( 'html' => $html, 'styles' => cards_styles() ) );
	}
);
