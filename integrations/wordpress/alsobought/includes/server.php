<?php
/** Requests to the alsobought server, and the webhooks that it has registered. */

namespace Alsobought;

defined( 'ABSPATH' ) || exit;

const WEBHOOK_NAME = 'alsobought';

function is_set_up(): bool {
	return '' !== setting( 'server' ) && '' !== setting( 'key' );
}

/** Gives the reply's JSON, or a WP_Error that says what went wrong. */
function post_json( string $url, string $body, array $headers = array(), float $timeout = 10 ) {
	$headers += array( 'Content-Type' => 'application/json' );
	$reply    = wp_safe_remote_post( $url, compact( 'body', 'headers', 'timeout' ) + array( 'redirection' => 0, 'limit_response_size' => MB_IN_BYTES ) );
	if ( is_wp_error( $reply ) ) {
		/* translators: 1: an address, 2: the cause */
		return new \WP_Error( 'unreachable', sprintf( __( 'WordPress cannot reach %1$s (%2$s). Check the server\'s address, and that the server runs.', 'alsobought' ), wp_parse_url( $url, PHP_URL_HOST ), $reply->get_error_message() ) );
	}
	$status = wp_remote_retrieve_response_code( $reply );
	$json   = 204 === $status ? array() : json_decode( wp_remote_retrieve_body( $reply ), true );
	if ( is_array( $json ) && $status < 300 ) {
		return $json;
	}
	if ( is_string( $json['code'] ?? null ) && is_string( $json['detail'] ?? null ) && 404 !== $status ) {
		return new \WP_Error( $json['code'], $json['detail'] );
	}
	/* translators: %d: an HTTP status */
	return new \WP_Error( 'not_alsobought', sprintf( __( 'The address answers with %d, and not as a current alsobought server does. Check the server\'s address.', 'alsobought' ), $status ) );
}

/** With the public key. */
function ask_server( string $route, array $body, array $headers = array(), float $timeout = 10 ) {
	if ( ! is_set_up() ) {
		return new \WP_Error( 'not_set_up', __( 'Connect the plug-in first, under Settings > alsobought.', 'alsobought' ) );
	}
	return post_json( setting( 'server' ) . "/v1/$route", wp_json_encode( $body ), $headers + array( 'Authorization' => 'Bearer ' . setting( 'key' ) ), $timeout );
}

/** @return \WC_Webhook[] */
function our_webhooks(): array {
	$ids = \WC_Data_Store::load( 'webhook' )->search_webhooks( array( 'search' => WEBHOOK_NAME, 'limit' => -1 ) );
	return array_filter( array_map( 'wc_get_webhook', $ids ), fn ( $webhook ) => $webhook && WEBHOOK_NAME === $webhook->get_name() );
}
