<?php
/** The page under Settings > alsobought. */

namespace Alsobought;

defined( 'ABSPATH' ) || exit;

/** Each field's type, label and help. */
function fields(): array {
	$rows = __( 'Placements from the alsobought dashboard, with commas between them. Leave it empty for no rows.', 'alsobought' );
	return array(
		'server'         => array( 'url', __( 'Server address', 'alsobought' ), __( 'Such as https://recs.shop.example', 'alsobought' ) ),
		'key'            => array( 'text', __( 'Public key', 'alsobought' ), __( 'The command alsobought connect prints it.', 'alsobought' ) ),
		'secret'         => array( 'password', __( 'Shopper secret', 'alsobought' ), __( 'The server\'s ALSOBOUGHT_SHOPPER_SECRET. It gives signed-in customers their own rows.', 'alsobought' ) ),
		'product_rows'   => array( 'text', __( 'Rows below a product', 'alsobought' ), $rows ),
		'cart_rows'      => array( 'text', __( 'Rows below the cart', 'alsobought' ), $rows ),
		'shop_rows'      => array( 'text', __( 'Rows on the shop page', 'alsobought' ), $rows ),
		'category_rows'  => array( 'text', __( 'Rows on a category\'s page', 'alsobought' ), $rows ),
		'mini_cart_rows' => array( 'text', __( 'Rows in the mini-cart', 'alsobought' ), $rows ),
		'thanks_rows'    => array( 'text', __( 'Rows on the thank-you page', 'alsobought' ), $rows ),
		'preview'        => array( 'checkbox', __( 'Preview', 'alsobought' ), __( 'Only shop managers see the rows.', 'alsobought' ) ),
		'no_consent'     => array( 'checkbox', __( 'Remember visitors without asking', 'alsobought' ), __( 'Only where the law allows it. Otherwise no cookie is set until a banner that uses the WP Consent API allows it.', 'alsobought' ) ),
	);
}

function may_connect(): bool {
	return current_user_can( 'manage_options' ) && current_user_can( 'manage_woocommerce' );
}

function page_url(): string {
	return admin_url( 'options-general.php?page=' . OPTION );
}

/** A refused value leaves the stored one as it was. */
function sanitize_settings( $given ): array {
	$clean = array();
	if ( ! may_connect() || ! isset( $given['server'] ) ) {
		$given = array_combine( CONNECTION, array_map( __NAMESPACE__ . '\setting', CONNECTION ) ) + (array) $given;
	}
	foreach ( array_keys( DEFAULTS ) as $name ) {
		$value          = is_string( $given[ $name ] ?? null ) ? trim( $given[ $name ] ) : '';
		$clean[ $name ] = 'secret' === $name ? $value : sanitize_text_field( $value );
	}
	$clean['server'] = untrailingslashit( esc_url_raw( $clean['server'], array( 'http', 'https' ) ) );
	$clean['secret'] = '' === $clean['secret'] ? setting( 'secret' ) : $clean['secret'];
	if ( '' !== $clean['key'] && 0 !== strpos( $clean['key'], 'ab_public_' ) ) {
		add_settings_error( OPTION, 'key', __( 'That is not a public key, so it was not saved: every visitor can read this key. A public one begins with ab_public_.', 'alsobought' ) );
		$clean['key'] = setting( 'key' );
	}
	return $clean;
}

function print_field( array $field ): void {
	list( 'name' => $name, 'type' => $type, 'help' => $help ) = $field;

	$state = 'class="regular-text" value="' . esc_attr( setting( $name ) ) . '"';
	if ( 'checkbox' === $type ) {
		$state = 'value="1"' . checked( setting( $name ), '1', false );
	} elseif ( 'password' === $type ) {
		$saved = '' === setting( $name ) ? '' : __( 'Saved. Type another to replace it.', 'alsobought' );
		$state = 'class="regular-text" autocomplete="new-password" placeholder="' . esc_attr( $saved ) . '"';
	}
	printf(
		'<input type="%1$s" id="alsobought-%2$s" name="alsobought[%2$s]" aria-describedby="alsobought-%2$s-help" %3$s><p class="description" id="alsobought-%2$s-help">%4$s</p>',
		esc_attr( $type ),
		esc_attr( $name ),
		$state,
		esc_html( $help )
	);
}

function print_notice( string $kind, string $text ): void {
	printf( '<div class="notice notice-%s inline"><p>%s</p></div>', esc_attr( $kind ), esc_html( $text ) );
}

/** Gives whether all is well. */
function print_status(): bool {
	list( 'status' => $status, 'problems' => $problems ) = check_connection();
	array_map( fn ( $problem ) => print_notice( 'error', $problem ), $problems );
	if ( 'loading' === $status ) {
		print_notice( 'info', __( 'Connected. The server is reading your products and orders. Load this page again to see when it is done.', 'alsobought' ) );
	} elseif ( ! $problems ) {
		/* translators: %s: the server's address */
		print_notice( 'success', sprintf( __( 'Connected to %s.', 'alsobought' ), setting( 'server' ) ) );
	}
	return ! $problems;
}

function open_form( string $action ): void {
	printf( '<form action="%s" method="post"><input type="hidden" name="action" value="%s">', esc_url( admin_url( 'admin-post.php' ) ), esc_attr( $action ) );
	printf( '<input type="hidden" name="_wpnonce" value="%s">', esc_attr( wp_create_nonce( $action ) ) );
}

function print_connection(): void {
	$outcome = get_transient( 'alsobought_outcome_' . get_current_user_id() );
	if ( $outcome ) {
		delete_transient( 'alsobought_outcome_' . get_current_user_id() );
		print_notice( ...$outcome );
	}
	$is_well = is_set_up() && print_status();
	if ( ! may_connect() ) {
		printf( '<p>%s</p>', esc_html__( 'Only an administrator can connect or disconnect the shop.', 'alsobought' ) );
		return;
	}
	if ( $is_well ) {
		printf( '<details><summary>%s</summary>', esc_html__( 'Use a new pairing code', 'alsobought' ) );
	}
	open_form( 'alsobought_pair' );
	printf(
		'<p><label for="alsobought-code">%s</label><br><input id="alsobought-code" name="code" class="regular-text" type="text" autocomplete="off" required aria-describedby="alsobought-code-help"> <button class="button button-primary">%s</button></p><p class="description" id="alsobought-code-help">%s</p></form>',
		esc_html__( 'Pairing code', 'alsobought' ),
		esc_html__( 'Connect', 'alsobought' ),
		esc_html__( 'The alsobought dashboard gives you one. Connecting lets that server read your products, orders and reviews, by a Read/Write key.', 'alsobought' )
	);
	echo $is_well ? '</details>' : '';
	if ( is_set_up() ) {
		$question = __( 'Disconnect from alsobought? The rows leave your pages, and its webhooks and key are deleted. The server keeps its data.', 'alsobought' );
		open_form( 'alsobought_disconnect' );
		printf( '<p><button class="button" onclick="return confirm(%s)">%s</button></p></form>', esc_attr( wp_json_encode( $question ) ), esc_html__( 'Disconnect', 'alsobought' ) );
	}
}

function print_fields( string $section ): void {
	echo '<table class="form-table" role="presentation">';
	do_settings_fields( OPTION, $section );
	echo '</table>';
}

function print_settings_page(): void {
	echo '<div class="wrap"><h1>alsobought</h1><hr class="wp-header-end">';
	print_connection();
	printf( '<h2>%s</h2><form action="options.php" method="post">', esc_html__( 'Rows', 'alsobought' ) );
	settings_fields( OPTION );
	print_fields( 'rows' );
	printf( '<p>%s <code>[alsobought placement="trending"]</code></p>', esc_html__( 'For a row anywhere else, use the block "Recommended products", or the shortcode', 'alsobought' ) );
	if ( may_connect() ) {
		printf( '<details><summary>%s</summary>', esc_html__( 'Connect without a code', 'alsobought' ) );
		print_fields( 'connection' );
		echo '</details>';
	}
	submit_button();
	echo '</form></div>';
}

/** `$act` gives the kind and the text of a notice, or nothing. */
function handle( string $action, callable $act ): void {
	add_action(
		"admin_post_$action",
		function () use ( $action, $act ) {
			check_admin_referer( $action );
			if ( ! may_connect() ) {
				wp_die( esc_html__( 'Only an administrator can connect or disconnect the shop.', 'alsobought' ), 403 );
			}
			set_transient( 'alsobought_outcome_' . get_current_user_id(), $act(), MINUTE_IN_SECONDS );
			wp_safe_redirect( page_url() );
			exit;
		}
	);
}

handle(
	'alsobought_pair',
	function () {
		$fault = pair( is_string( $_POST['code'] ?? null ) ? wp_unslash( $_POST['code'] ) : '' );
		return $fault ? array( 'error', $fault ) : array();
	}
);

handle(
	'alsobought_disconnect',
	fn () => disconnect()
		? array( 'success', __( 'Disconnected.', 'alsobought' ) )
		: array( 'warning', __( 'Disconnected here, but the server did not confirm it. If this is the shop that it knows, disconnect it in the alsobought dashboard too.', 'alsobought' ) )
);

add_action(
	'admin_init',
	function () {
		register_setting( OPTION, OPTION, array( 'sanitize_callback' => __NAMESPACE__ . '\sanitize_settings' ) );
		foreach ( fields() as $name => list( $type, $label, $help ) ) {
			$field = compact( 'name', 'type', 'help' ) + array( 'label_for' => "alsobought-$name" );
			add_settings_field( $name, esc_html( $label ), __NAMESPACE__ . '\print_field', OPTION, in_array( $name, CONNECTION, true ) ? 'connection' : 'rows', $field );
		}
	}
);

add_filter( 'option_page_capability_' . OPTION, fn () => 'manage_woocommerce' );
add_action(
	'admin_menu',
	fn () => add_options_page( 'alsobought', 'alsobought', 'manage_woocommerce', OPTION, __NAMESPACE__ . '\print_settings_page' )
);

add_filter(
	'plugin_action_links_' . plugin_basename( PLUGIN_FILE ),
	function ( array $links ) {
		return array_merge( array( sprintf( '<a href="%s">%s</a>', esc_url( page_url() ), esc_html__( 'Settings', 'alsobought' ) ) ), $links );
	}
);

// The next step after activating is to paste the code, so its page opens.
register_activation_hook( PLUGIN_FILE, fn () => is_set_up() || set_transient( 'alsobought_activated_' . get_current_user_id(), 1, MINUTE_IN_SECONDS ) );
add_action(
	'load-plugins.php',
	function () {
		if ( isset( $_GET['activate'] ) && ! is_network_admin() && delete_transient( 'alsobought_activated_' . get_current_user_id() ) && may_connect() ) {
			wp_safe_redirect( page_url() );
			exit;
		}
	}
);
