<?php
/**
 * Plugin Name: alsobought
 * Description: Shows product recommendations from your own alsobought server.
 * Version: 1.2.0
 * Requires at least: 6.5
 * Requires PHP: 7.4
 * Requires Plugins: woocommerce
 * License: MIT
 * Update URI: false
 * Text Domain: alsobought
 */

namespace Alsobought;

use Automattic\WooCommerce\Utilities\FeaturesUtil;

defined( 'ABSPATH' ) || exit;

const PLUGIN_FILE = __FILE__;

require_once __DIR__ . '/includes/settings.php';
require_once __DIR__ . '/includes/server.php';
require_once __DIR__ . '/includes/connection.php';
require_once __DIR__ . '/includes/settings-page.php';
// It adds to the webhooks, which WooCommerce loads before `woocommerce_init`.
require_once __DIR__ . '/includes/products.php';

add_action(
	'woocommerce_init',
	function () {
		foreach ( array( 'storefront', 'rows', 'block', 'cards', 'cart', 'sorting', 'orders', 'erasure' ) as $part ) {
			require_once __DIR__ . "/includes/$part.php";
		}
	}
);

add_action(
	'before_woocommerce_init',
	function () {
		FeaturesUtil::declare_compatibility( 'custom_order_tables', PLUGIN_FILE );
		FeaturesUtil::declare_compatibility( 'cart_checkout_blocks', PLUGIN_FILE );
	}
);
