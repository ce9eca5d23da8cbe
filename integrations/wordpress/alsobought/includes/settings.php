<?php
/** The page under Settings > alsobought. */

namespace Alsobought;

defined( 'ABSPATH' ) || exit;

const OPTION   = 'alsobought';
const DEFAULTS = array(
	'server'       => '',
	'key'          => '',
	'secret'       => '',
	'product_rows' => 'bought-together, similar',
	'cart_rows'    => 'cart',
	'shop_rows'    => 'for-you',
	'category_rows' => '',
	'mini_cart_rows' => '',
	'thanks_rows' => '',
	'preview' => '',
	'no_consent'   => '',
);

function setting( string $name ): string {
	return (string) ( get_option( OPTION, array() )[ $name ] ?? DEFAULTS[ $name ] );
}

/** Each field's type, label and help. */
function fields(): array {
	$rows = __( 'Placements from the alsobought dashboard, with commas between them. Leave it empty for no rows.', 'alsobought' );
	return array(
		'server'       => array( 'url', __( 'Server address', 'alsobought' ), __( 'Such as https://recs.shop.example', 'alsobought' ) ),
		'key'          => array( 'text', __( 'Public key', 'alsobought' ), __( 'The command alsobought connect prints it.', 'alsobought' ) ),
		'secret'       => array( 'password', __( 'Shopper secret', 'alsobought' ), __( 'The server\'s ALSOBOUGHT_SHOPPER_SECRET. It gives signed-in customers their own rows.', 'alsobought' ) ),
		'product_rows' => array( 'text', __( 'Rows below a product', 'alsobought' ), $rows ),
		'cart_rows'    => array( 'text', __( 'Rows below the cart', 'alsobought' ), $rows ),
		'shop_rows'    => array( 'text', __( 'Rows on the shop page', 'alsobought' ), $rows ),
		'category_rows' => array( 'text', __( 'Rows on a category\'s page', 'alsobought' ), $rows ),
		'mini_cart_rows' => array( 'text', __( 'Rows in the mini-cart', 'alsobought' ), $rows ),
		'thanks_rows' => array( 'text', __( 'Rows on the thank-you page', 'alsobought' ), $rows ),
		'preview' => array( 'checkbox', __( 'Preview', 'alsobought' ), __( 'Only shop managers see the rows.', 'alsobought' ) ),
		'no_consent'   => array( 'checkbox', __( 'Remember visitors without asking', 'alsobought' ), __( 'Only where the law allows it. Otherwise no cookie is set until a banner that uses the WP Consent API allows it.', 'alsobought' ) ),
	);
}

/** A refused value leaves the stored one as it was. */
function sanitize_settings( $given ): array {
	$clean = array();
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

function print_settings_page(): void {
	echo '<div class="wrap"><h1>alsobought</h1><form action="options.php" method="post">';
	settings_fields( OPTION );
	do_settings_sections( OPTION );
	printf( '<p>%s <code>[alsobought placement="trending"]</code></p>', esc_html__( 'For a row anywhere else, use the shortcode', 'alsobought' ) );
	submit_button();
	echo '</form></div>';
}

add_action(
	'admin_init',
	function () {
		register_setting( OPTION, OPTION, array( 'sanitize_callback' => __NAMESPACE__ . '\sanitize_settings' ) );
		add_settings_section( 'main', '', '__return_null', OPTION );
		foreach ( fields() as $name => list( $type, $label, $help ) ) {
			$field = compact( 'name', 'type', 'help' ) + array( 'label_for' => "alsobought-$name" );
			add_settings_field( $name, esc_html( $label ), __NAMESPACE__ . '\print_field', OPTION, 'main', $field );
		}
	}
);

add_action(
	'admin_menu',
	fn () => add_options_page( 'alsobought', 'alsobought', 'manage_options', OPTION, __NAMESPACE__ . '\print_settings_page' )
);

add_filter(
	'plugin_action_links_' . plugin_basename( PLUGIN_FILE ),
	function ( array $links ) {
		$url = admin_url( 'options-general.php?page=' . OPTION );
		return array_merge( array( sprintf( '<a href="%s">%s</a>', esc_url( $url ), esc_html__( 'Settings', 'alsobought' ) ) ), $links );
	}
);
