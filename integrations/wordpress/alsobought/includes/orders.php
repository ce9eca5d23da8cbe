<?php
/** What WooCommerce's webhooks lack: the browser that placed an order, and its refunded lines. */

namespace Alsobought;

defined( 'ABSPATH' ) || exit;

const VISITOR_META = '_alsobought_visitor';

/** So that a guest's purchase is credited to the row that led to it. The cookie is there only with consent. */
function note_visitor( \WC_Order $order ): void {
	$visitor = $_COOKIE['alsobought_visitor'] ?? '';
	if ( is_string( $visitor ) && preg_match( '/^[\w-]{1,200}$/D', $visitor ) ) {
		$order->update_meta_data( VISITOR_META, $visitor );
	}
}

add_action( 'woocommerce_checkout_create_order', __NAMESPACE__ . '\note_visitor' );
add_action( 'woocommerce_store_api_checkout_update_order_from_request', __NAMESPACE__ . '\note_visitor' );

add_filter(
	'woocommerce_rest_prepare_shop_order_object',
	function ( $response, $order ) {
		if ( ! isset( $response->data['line_items'] ) || ! $order instanceof \WC_Order ) {
			return $response;
		}
		$response->data['alsobought_paid'] = $order->is_paid();
		if ( $order->get_refunds() ) {
			foreach ( $response->data['line_items'] as &$line ) {
				$line['alsobought_refunded']       = abs( $order->get_qty_refunded_for_item( $line['id'] ) );
				$line['alsobought_refunded_total'] = abs( $order->get_total_refunded_for_item( $line['id'] ) );
			}
			$of_no_line = 0;
			foreach ( $order->get_refunds() as $refund ) {
				$named = 0;
				foreach ( $refund->get_items( array( 'line_item', 'shipping', 'fee' ) ) as $item ) {
					$named += abs( (float) $item->get_total() + (float) $item->get_total_tax() );
				}
				$of_no_line += max( 0, (float) $refund->get_amount() - $named );
			}
			$response->data['alsobought_refunded_amount'] = round( $of_no_line, 6 );
		}
		return $response;
	},
	10,
	2
);

add_filter( 'woocommerce_privacy_remove_order_personal_data_meta', fn ( array $meta ) => $meta + array( VISITOR_META => 'text' ) );
