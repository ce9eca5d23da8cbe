<?php
/** The plug-in's settings, as they are stored. */

namespace Alsobought;

defined( 'ABSPATH' ) || exit;

const OPTION   = 'alsobought';
const DEFAULTS = array(
	'server'         => '',
	'key'            => '',
	'secret'         => '',
	'product_rows'   => 'bought-together, similar',
	'cart_rows'      => 'cart',
	'shop_rows'      => 'for-you',
	'category_rows'  => '',
	'mini_cart_rows' => '',
	'thanks_rows'    => '',
	'preview'        => '',
	'no_consent'     => '',
);

/** Whoever sets these decides whose script runs in every page, so a shop manager may not. */
const CONNECTION = array( 'server', 'key', 'secret' );

function setting( string $name ): string {
	return (string) ( get_option( OPTION, array() )[ $name ] ?? DEFAULTS[ $name ] );
}

/** For values that do not come from the form. */
function store_settings( array $changes ): void {
	remove_all_filters( 'sanitize_option_' . OPTION );
	update_option( OPTION, $changes + (array) get_option( OPTION, array() ) );
}
