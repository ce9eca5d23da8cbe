<?php
/** Tells the widget what is in the cart, and carries the list that led to a product from the cart to the order's line. */

namespace Alsobought;

defined( 'ABSPATH' ) || exit;

const LIST_META = '_alsobought';
const MOST_ADDED = 20;

/** The server checks the id's signature, so this only keeps other text out of the order. */
function given_list(): string {
	$list = $_REQUEST['alsobought_list'] ?? '';
	return is_string( $list ) && preg_match( '/^[\w.~-]{1,2000}$/D', $list ) ? $list : '';
}

/** It is set after the line has its key, so one product stays one line however it was reached. */
function credit_line( string $key, string $list ): void {
	if ( '' !== $list && isset( WC()->cart->cart_contents[ $key ] ) ) {
		WC()->cart->cart_contents[ $key ][ LIST_META ] = $list;
	}
}

add_action(
	'woocommerce_add_to_cart',
	function ( $key ) {
		credit_line( (string) $key, given_list() );
		if ( WC()->session ) {
			WC()->session->set( 'alsobought_added', array_slice( array_merge( WC()->session->get( 'alsobought_added', array() ), array( $key ) ), -MOST_ADDED ) );
		}
	},
	5
);

add_action(
	'wc_ajax_alsobought_cart',
	function () {
		$added = array();
		foreach ( array_unique( WC()->session->get( 'alsobought_added', array() ) ) as $key ) {
			$item = (string) ( WC()->cart->get_cart_item( $key )['product_id'] ?? '' );
			if ( '' === $item ) {
				continue;
			}
			if ( ( $_POST['item'] ?? null ) === $item && '' !== given_list() ) {
				credit_line( $key, given_list() );
				WC()->session->set( 'cart', WC()->cart->get_cart_for_session() );
			}
			$added[] = array( 'itemId' => $item, 'recommendationId' => WC()->cart->get_cart_item( $key )[ LIST_META ] ?? '' );
		}
		WC()->session->set( 'alsobought_added', null );
		$items = array_map( 'strval', array_unique( array_column( WC()->cart->get_cart(), 'product_id' ) ) );
		wp_send_json( array( 'items' => array_values( $items ), 'added' => $added ) );
	}
);

add_action(
	'woocommerce_checkout_create_order_line_item',
	fn ( $line, $key, $values ) => empty( $values[ LIST_META ] ) || $line->update_meta_data( LIST_META, $values[ LIST_META ] ),
	10,
	3
);

add_filter( 'woocommerce_hidden_order_itemmeta', fn ( $keys ) => array_merge( $keys, array( LIST_META ) ) );
