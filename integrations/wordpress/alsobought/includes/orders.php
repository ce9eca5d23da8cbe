<?php
/** What WooCommerce's webhooks lack: the browser that placed an order, its refunded lines, and erasures. */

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

/** The command `alsobought connect` registers a webhook for this action. The address goes only as its hash. */
function erase_customer( string $address ): array {
	$user   = get_user_by( 'email', $address );
	$orders = wc_get_orders( array( 'billing_email' => $address, 'customer_id' => 0, 'limit' => 500, 'return' => 'ids' ) );
	do_action(
		'woocommerce_alsobought_erase',
		array(
			'customer' => $user ? $user->ID : null,
			'address'  => hash( 'sha256', wc_strtolower( trim( $address ) ) ),
			'orders'   => $orders,
		)
	);
	return array( 'items_removed' => true, 'items_retained' => false, 'messages' => array(), 'done' => true );
}

// It goes first, since WooCommerce's own eraser takes the address off the orders.
add_filter(
	'wp_privacy_personal_data_erasers',
	fn ( array $erasers ) => array(
		'alsobought' => array( 'eraser_friendly_name' => 'alsobought', 'callback' => __NAMESPACE__ . '\erase_customer' ),
	) + $erasers,
	100
);

add_filter( 'woocommerce_privacy_remove_order_personal_data_meta', fn ( array $meta ) => $meta + array( VISITOR_META => 'text' ) );
