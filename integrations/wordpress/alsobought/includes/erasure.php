<?php
/** Erases a person on the alsobought server too. WooCommerce never retries a webhook, so this sends its own. */

namespace Alsobought;

defined( 'ABSPATH' ) || exit;

const ERASE_HOOK = 'woocommerce_alsobought_erase';
/** Hourly, for 30 days. */
const ERASE_TRIES = 720;

/** Signed as the webhook for this action would sign it, even if WooCommerce has switched that off. */
function send_erasure( array $erasure ): bool {
	foreach ( our_webhooks() as $webhook ) {
		if ( 'action.' . ERASE_HOOK === $webhook->get_topic() ) {
			$body    = wp_json_encode( array( 'action' => ERASE_HOOK, 'arg' => $erasure ) );
			$headers = array(
				'Content-Type'           => 'application/json',
				'X-WC-Webhook-Source'    => home_url( '/' ),
				'X-WC-Webhook-Topic'     => $webhook->get_topic(),
				'X-WC-Webhook-Signature' => $webhook->generate_signature( $body ),
			);
			$reply   = wp_safe_remote_post( $webhook->get_delivery_url(), compact( 'body', 'headers' ) + array( 'timeout' => 15, 'redirection' => 0 ) );
			return 200 === wp_remote_retrieve_response_code( $reply );
		}
	}
	return false;
}

function erase_or_retry( array $erasure, int $tries = 0 ): bool {
	if ( send_erasure( $erasure ) ) {
		return true;
	}
	if ( $tries < ERASE_TRIES ) {
		as_schedule_single_action( time() + HOUR_IN_SECONDS, 'alsobought_retry_erasure', array( $erasure, $tries + 1 ), 'alsobought' );
	} else {
		wc_get_logger()->error( 'The alsobought server could not be asked to erase a person for 30 days: ' . wp_json_encode( $erasure ), array( 'source' => 'alsobought' ) );
	}
	return false;
}

add_action( 'alsobought_retry_erasure', __NAMESPACE__ . '\erase_or_retry', 10, 2 );

/** The address goes only as its hash. */
function erase_customer( string $address ): array {
	$result = array( 'items_removed' => false, 'items_retained' => false, 'messages' => array(), 'done' => true );
	if ( ! is_set_up() && ! our_webhooks() ) {
		return $result;
	}
	$user   = get_user_by( 'email', $address );
	$orders = wc_get_orders( array( 'billing_email' => $address, 'customer_id' => 0, 'limit' => 500, 'return' => 'ids' ) );
	$hash   = hash( 'sha256', wc_strtolower( trim( $address ) ) );
	if ( erase_or_retry( array( 'customer' => $user ? $user->ID : null, 'address' => $hash, 'orders' => $orders ) ) ) {
		return array( 'items_removed' => true ) + $result;
	}
	$message = __( 'The alsobought server did not confirm the erasure, so it may still hold this person\'s history. It will be asked again every hour, for 30 days.', 'alsobought' );
	return array( 'items_retained' => true, 'messages' => array( $message ) ) + $result;
}

// It goes first, since WooCommerce's own eraser takes the address off the orders.
add_filter(
	'wp_privacy_personal_data_erasers',
	fn ( array $erasers ) => array(
		'alsobought' => array( 'eraser_friendly_name' => 'alsobought', 'callback' => __NAMESPACE__ . '\erase_customer' ),
	) + $erasers,
	100
);

// WooCommerce's webhook for this is sent once, and only for the role "customer". An account's address may be someone else's, so it is left out.
add_action(
	'deleted_user',
	fn ( $id ) => is_set_up() && as_enqueue_async_action( 'alsobought_retry_erasure', array( array( 'customer' => (int) $id ), 0 ), 'alsobought' )
);
