<?php
/** Where the rows stand. A row is an empty element, so a page cache may keep it for everyone. */

namespace Alsobought;

defined( 'ABSPATH' ) || exit;

/** A row in preview is only for those who manage the shop. */
function may_see( bool $is_preview ): bool {
	return is_set_up() && ( ! $is_preview || current_user_can( 'manage_woocommerce' ) );
}

function preview_note( bool $is_preview ): string {
	return $is_preview ? '<p class="alsobought-preview">' . esc_html__( 'Preview: shoppers do not see this yet.', 'alsobought' ) . '</p>' : '';
}

function row( array $attributes ): string {
	if ( 'cart' === $attributes['placement'] || is_cart() ) {
		$attributes['follows-cart'] = 'true';
	}
	$html = '';
	foreach ( array_filter( $attributes, 'strlen' ) as $name => $value ) {
		$html .= sprintf( ' %s="%s"', $name, esc_attr( $value ) );
	}
	return "<alsobought-row$html></alsobought-row>";
}

/** The server knows a category by its path of names. A merchant may give its slug. */
function category_path( string $given ): string {
	$term = '' === $given ? false : get_term_by( 'slug', $given, 'product_cat' );
	if ( ! $term || 0 === strcasecmp( $term->name, $given ) ) {
		return $given;
	}
	return path_of( $term );
}

function path_of( \WP_Term $term ): string {
	$parents = array_map( 'get_term', array_reverse( get_ancestors( $term->term_id, 'product_cat', 'taxonomy' ) ) );
	return implode( ' > ', array_map( fn ( $each ) => wp_specialchars_decode( $each->name, ENT_QUOTES ), array_merge( $parents, array( $term ) ) ) );
}

function page_category(): string {
	return is_product_category() ? path_of( get_queried_object() ) : '';
}

/**
 * The rows of a setting, once for a page, though a theme may run both a block and the hook that the block replaces.
 * `$fallback` shows until one of them does, and so stays if the server is down.
 */
function rows_of( string $setting, string $fallback = '', array $attributes = array() ): string {
	static $placed = array();
	$names      = array_filter( array_map( 'trim', explode( ',', setting( $setting ) ) ), 'strlen' );
	$is_preview = '' !== setting( 'preview' );
	if ( ! $names || ! may_see( $is_preview ) || isset( $placed[ $setting ] ) || doing_action( 'wp_head' ) ) {
		return $fallback;
	}
	// WooCommerce draws the mini-cart more than once, and keeps one.
	$placed[ $setting ] = 'mini_cart_rows' === $setting ? null : true;
	return sprintf(
		'<div class="alsobought%s%s">%s%s<div class="alsobought-fallback">%s</div></div>',
		// A classic theme's wide blocks reach under its sidebar.
		wp_is_block_theme() && 'mini_cart_rows' !== $setting ? ' alignwide' : '',
		'' === trim( $fallback ) ? '' : ' alsobought-replacing',
		preview_note( $is_preview ),
		implode( '', array_map( fn ( $placement ) => row( compact( 'placement' ) + $attributes ), $names ) ),
		$fallback
	);
}

/** A row that the merchant has placed, by the block or the shortcode. */
function placed_row( array $given ): string {
	$given      = wp_parse_args( array_filter( $given ), array( 'placement' => 'for-you', 'item' => '', 'category' => '', 'limit' => '', 'title' => '', 'heading' => '', 'preview' => false ) );
	$is_preview = wp_validate_boolean( $given['preview'] ) || '' !== setting( 'preview' );
	if ( ! may_see( $is_preview ) ) {
		return '';
	}
	return preview_note( $is_preview ) . row(
		array(
			'placement' => $given['placement'],
			'item'      => $given['item'],
			'category'  => category_path( $given['category'] ) ?: page_category(),
			'limit'     => (string) $given['limit'],
			'heading'   => $given['heading'] ?: $given['title'],
		)
	);
}

add_shortcode( 'alsobought', fn ( $given ) => placed_row( (array) $given ) );

// A product's rows take the place of its related products.
const RELATED_TEMPLATE = 'single-product/related.php';

add_action( 'woocommerce_before_template_part', fn ( $name ) => RELATED_TEMPLATE === $name && is_product() && ob_start() );
add_action( 'woocommerce_after_template_part', fn ( $name ) => RELATED_TEMPLATE === $name && is_product() && print( rows_of( 'product_rows', ob_get_clean() ) ) );
add_filter( 'render_block_woocommerce/related-products', fn ( $html ) => is_product() ? rows_of( 'product_rows', $html ) : $html, 20 );
add_filter(
	'render_block_woocommerce/product-collection',
	fn ( $html, $block ) => is_product() && 'woocommerce/product-collection/related' === ( $block['attrs']['collection'] ?? '' ) ? rows_of( 'product_rows', $html ) : $html,
	20,
	2
);
// For a template that has none.
add_action( 'woocommerce_after_single_product', fn () => print( rows_of( 'product_rows' ) ) );

add_action( 'woocommerce_after_cart', fn () => print( rows_of( 'cart_rows' ) ) );
add_filter( 'render_block_woocommerce/cart', fn ( $html ) => $html . rows_of( 'cart_rows' ) );

function catalogue_rows(): string {
	if ( is_paged() || is_search() ) {
		return '';
	}
	if ( is_product_category() ) {
		return rows_of( 'category_rows', '', array( 'category' => page_category() ) );
	}
	return is_shop() ? rows_of( 'shop_rows' ) : '';
}

// A block theme runs this hook between the sorting menu and the products, so there the rows follow the notices.
add_filter( 'render_block_woocommerce/store-notices', fn ( $html ) => $html . catalogue_rows() );
add_action( 'woocommerce_before_shop_loop', fn () => print( catalogue_rows() ), 5 );

add_action( 'woocommerce_thankyou', fn () => print( rows_of( 'thanks_rows' ) ), 20 );

/** They are asked for only when the mini-cart opens. */
function mini_cart_rows(): string {
	return is_cart() || is_checkout() ? '' : rows_of( 'mini_cart_rows', '', array( 'loading' => 'lazy', 'follows-cart' => 'true' ) );
}

add_filter( 'render_block_woocommerce/mini-cart-products-table-block', fn ( $html ) => $html . mini_cart_rows() );
add_action( 'woocommerce_after_mini_cart', fn () => print( WC()->cart->is_empty() ? '' : mini_cart_rows() ) );
