<?php
/** Pairs the shop with a server, checks that connection, and ends it. */

namespace Alsobought;

defined( 'ABSPATH' ) || exit;

/** The id of the REST key that the plug-in has made. */
const KEY_OPTION = 'alsobought_rest_key';

/** For the current user, as WooCommerce makes one when an app is approved. */
function create_rest_key(): array {
	global $wpdb;
	list( $key, $secret ) = array( 'ck_' . wc_rand_hash(), 'cs_' . wc_rand_hash() );
	$wpdb->insert(
		"{$wpdb->prefix}woocommerce_api_keys",
		array(
			'user_id'         => get_current_user_id(),
			'description'     => 'alsobought',
			'permissions'     => 'read_write',
			'consumer_key'    => wc_api_hash( $key ),
			'consumer_secret' => $secret,
			'truncated_key'   => substr( $key, -7 ),
		)
	);
	return array( $wpdb->insert_id, $key, $secret );
}

function delete_rest_key( int $id ): void {
	global $wpdb;
	$wpdb->delete( "{$wpdb->prefix}woocommerce_api_keys", array( 'key_id' => $id, 'description' => 'alsobought' ) );
}

/** The code is the server's address, a # and a secret. Gives what went wrong, or null. */
function pair( string $code ): ?string {
	if ( ! preg_match( '~^(https://[^\s#]+|http://(?:127\.0\.0\.1|localhost)(?:[:/][^\s#@]*)?)#(\S+)$~D', trim( $code ), $parts ) ) {
		return __( 'That is not a pairing code. Copy all of it from the alsobought dashboard: it begins with https:// and has a # in it.', 'alsobought' );
	}
	if ( ! get_option( 'permalink_structure' ) ) {
		return __( 'The server cannot read a shop with plain permalinks. Choose any other kind under Settings > Permalinks, and paste the code again.', 'alsobought' );
	}
	$server = untrailingslashit( esc_url_raw( $parts[1] ) );

	list( $key_id, $key, $secret ) = create_rest_key();

	$asked = array( 'code' => $parts[2], 'shopUrl' => home_url(), 'consumerKey' => $key, 'consumerSecret' => $secret );
	$reply = post_json( "$server/v1/pair", wp_json_encode( $asked ), array(), 30 );
	if ( is_wp_error( $reply ) || ! is_string( $reply['publicKey'] ?? null ) || ! is_string( $reply['shopperSecret'] ?? null ) ) {
		delete_rest_key( $key_id );
		return is_wp_error( $reply ) ? $reply->get_error_message() : __( 'That address does not answer as an alsobought server does.', 'alsobought' );
	}
	delete_rest_key( (int) get_option( KEY_OPTION ) );
	update_option( KEY_OPTION, $key_id, false );
	store_settings( array( 'server' => $server, 'key' => $reply['publicKey'], 'secret' => $reply['shopperSecret'] ) );
	return null;
}

/** The shopper secret, which both sides hold, signs it. */
function post_signed( string $route ) {
	$body = wp_json_encode( array( 'shopUrl' => home_url(), 'publicKey' => setting( 'key' ), 'time' => time() ) );
	return post_json( setting( 'server' ) . "/v1/pair/$route", $body, array( 'X-Signature' => hash_hmac( 'sha256', $body, setting( 'secret' ) ) ), 5 );
}

/** The server's `status`, and what is wrong on either side. */
function check_connection(): array {
	$reply = post_signed( 'check' );
	if ( is_wp_error( $reply ) ) {
		$problem = '' === setting( 'secret' ) && 'invalid_signature' === $reply->get_error_code()
			? __( 'There is no shopper secret, so customers get no rows of their own, and the connection cannot be checked.', 'alsobought' )
			: $reply->get_error_message();
		return array( 'status' => 'failed', 'problems' => array( $problem ) );
	}
	$status   = (string) ( $reply['status'] ?? 'failed' );
	$problems = array_filter( array_column( (array) ( $reply['problems'] ?? array() ), 'detail' ), 'is_string' );
	$webhooks = our_webhooks();
	$off      = array_filter( $webhooks, fn ( $webhook ) => 'active' !== $webhook->get_status() );
	if ( 'connected' === $status && ! $webhooks ) {
		$problems[] = __( 'The alsobought webhooks have been deleted, so orders and changes reach the server only once a day. Paste a new pairing code to restore them.', 'alsobought' );
	} elseif ( $off ) {
		/* translators: 1 and 2: numbers of webhooks */
		$problems[] = sprintf( __( '%1$d of the %2$d alsobought webhooks are switched off, so orders and changes reach the server late. Switch them on under WooCommerce > Settings > Advanced > Webhooks.', 'alsobought' ), count( $off ), count( $webhooks ) );
	}
	return compact( 'status', 'problems' );
}

/** By SQL where WooCommerce is off, as it may be when the plug-in is deleted. */
function forget_connection(): void {
	global $wpdb;
	if ( function_exists( 'wc_get_webhook' ) ) {
		array_map( fn ( $webhook ) => $webhook->delete( true ), our_webhooks() );
	} else {
		$wpdb->delete( "{$wpdb->prefix}wc_webhooks", array( 'name' => WEBHOOK_NAME ) );
	}
	delete_rest_key( (int) get_option( KEY_OPTION ) );
	delete_option( KEY_OPTION );
	store_settings( array_fill_keys( CONNECTION, '' ) );
}

/** Gives whether the server has heard of it. */
function disconnect(): bool {
	$is_heard = is_set_up() && ! is_wp_error( post_signed( 'disconnect' ) );
	forget_connection();
	return $is_heard;
}

// The server calls this when it is the one that disconnects.
add_action(
	'rest_api_init',
	fn () => register_rest_route(
		'wc/v3',
		'/alsobought/connection',
		array(
			'methods'             => 'DELETE',
			'permission_callback' => fn () => current_user_can( 'manage_woocommerce' ),
			'callback'            => function () {
				forget_connection();
				return array( 'disconnected' => true );
			},
		)
	)
);
