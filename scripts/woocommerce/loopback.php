<?php
// WordPress calls no unusual port unless it is told to. WP_HTTP_BLOCK_EXTERNAL keeps it from every other host.

add_filter( 'http_allowed_safe_ports', fn ( $ports, $host, $url ) => array( wp_parse_url( $url, PHP_URL_PORT ) ), 10, 3 );
add_filter( 'pre_wp_mail', '__return_true' );
add_filter( 'woocommerce_prevent_automatic_wizard_redirect', '__return_true' );

// The script runs the queue of webhooks itself, in the place of WordPress's cron.
add_filter( 'action_scheduler_allow_async_request_runner', '__return_false' );

// What each request cost, for the script to read.
register_shutdown_function(
	function () {
		if ( 'cli' !== PHP_SAPI ) {
			$cost = array( 'url' => $_SERVER['REQUEST_URI'], 'ms' => 1000 * ( microtime( true ) - $_SERVER['REQUEST_TIME_FLOAT'] ), 'queries' => get_num_queries() );
			file_put_contents( dirname( ABSPATH ) . '/costs.jsonl', wp_json_encode( $cost ) . "\n", FILE_APPEND );
		}
	}
);

// Stands in for WPML, which is not free, by the two filters that it answers.
if ( get_option( 'trial_language' ) ) {
	add_filter( 'locale', fn () => 'de_DE' );
	add_filter( 'wpml_current_language', fn () => get_option( 'trial_language' ) );
	add_filter( 'wpml_element_language_code', fn ( $none, $post ) => has_term( 'Garden', 'product_cat', $post['element_id'] ) ? 'de' : 'en', 10, 2 );
}
