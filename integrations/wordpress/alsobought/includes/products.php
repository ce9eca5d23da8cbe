<?php
/** What WooCommerce's API leaves out about a product or a review, and the changes for which it sends no webhook. */

namespace Alsobought;

defined( 'ABSPATH' ) || exit;

/** Whether the catalogue lists it for anyone to buy, stock aside. */
function is_offered( \WC_Product $product ): bool {
	return 'publish' === $product->get_status()
		&& '' === (string) $product->get_post_password()
		&& in_array( $product->get_catalog_visibility(), array( 'visible', 'catalog' ), true )
		&& '' !== (string) $product->get_price();
}

function language_of( int $id ): ?string {
	if ( function_exists( 'pll_get_post_language' ) ) {
		return pll_get_post_language( $id ) ?: null;
	}
	return apply_filters( 'wpml_element_language_code', null, array( 'element_id' => $id, 'element_type' => 'product' ) );
}

/** With or without tax, as the catalogue shows it. */
function shown_price( \WC_Product $product, $price ): ?string {
	return '' === (string) $price ? null : wc_format_decimal( wc_get_price_to_display( $product, compact( 'price' ) ), wc_get_price_decimals() );
}

function describe_product( $response, $product ) {
	if ( $product instanceof \WC_Product ) {
		$response->data['alsobought'] = array(
			'price'         => shown_price( $product, $product->get_price() ),
			'regular_price' => shown_price( $product, $product->get_regular_price() ),
			'protected'     => '' !== (string) $product->get_post_password(),
			'language'      => language_of( $product->get_id() ),
			// A scheduled product is published without a new date of change.
			'read_at'       => (int) ( microtime( true ) * 1000 ),
		);
	}
	return $response;
}

add_filter( 'woocommerce_rest_prepare_product_object', __NAMESPACE__ . '\describe_product', 10, 2 );
add_filter( 'woocommerce_rest_prepare_product_variation_object', __NAMESPACE__ . '\describe_product', 10, 2 );

add_filter(
	'woocommerce_rest_prepare_product_review',
	function ( $response, $review ) {
		$response->data['alsobought_customer'] = (int) $review->user_id;
		return $response;
	},
	10,
	2
);

// WordPress itself publishes, drafts and protects products, and WooCommerce does not notice.
add_action(
	'transition_post_status',
	function ( $now, $before, $post ) {
		if ( 'product' === $post->post_type && in_array( 'publish', array( $now, $before ), true ) && ! array_intersect( array( 'trash', 'new' ), array( $now, $before ) ) ) {
			do_action( 'alsobought_product_changed', $post->ID );
		}
	},
	10,
	3
);

add_filter(
	'woocommerce_webhook_topic_hooks',
	function ( array $hooks, $webhook ) {
		if ( WEBHOOK_NAME === $webhook->get_name() ) {
			$hooks['product.updated'][] = 'alsobought_product_changed';
		}
		return $hooks;
	},
	10,
	2
);
