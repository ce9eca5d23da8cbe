<?php
// Does one task in the shop and prints its result: php shop.php WORDPRESS_FOLDER TASK JSON

list( , $folder, $task, $json ) = $argv;

if ( 'install' === $task ) {
	define( 'WP_INSTALLING', true );
}
$_SERVER['HTTP_HOST'] = '127.0.0.1';
require "$folder/wp-load.php";
require_once ABSPATH . 'wp-admin/includes/admin.php';
require_once ABSPATH . 'wp-admin/includes/upgrade.php';

const PASSWORD    = 'a-password-for-this-run';
const DEPARTMENTS = array(
	'Camping' => array( 'Ridge Tent', 'Tent Pegs', 'Down Quilt', 'Foam Mat', 'Head Torch', 'Camp Stool' ),
	'Kitchen' => array( 'Iron Pan', 'Salt & Pepper Mill', 'Bread Knife', 'Oak Board', 'Tea Pot', 'Linen Apron' ),
	'Garden'  => array( 'Hand Trowel', 'Seed Tray', 'Tin Can', 'Jute Twine', 'Pruning Saw', 'Knee Pad' ),
);

/** The next one that pictures.js has drawn. */
function add_picture( string $name ): int {
	static $count = 0;
	$file = wp_upload_dir()['path'] . '/' . sanitize_title( $name ) . '.jpg';
	copy( dirname( ABSPATH ) . '/product-' . $count++ . '.jpg', $file );
	$id = wp_insert_attachment( array( 'post_mime_type' => 'image/jpeg', 'post_title' => $name ), $file );
	wp_update_attachment_metadata( $id, wp_generate_attachment_metadata( $id, $file ) );
	return $id;
}

function add_product( string $name, int $category, int $price ): WC_Product {
	$product = 'Down Quilt' === $name ? new WC_Product_Variable() : new WC_Product_Simple();
	$product->set_props( array( 'name' => $name, 'sku' => strtoupper( sanitize_title( $name ) ), 'category_ids' => array( $category ), 'regular_price' => $price, 'image_id' => add_picture( $name ) ) );
	$product->set_sale_price( 'Foam Mat' === $name ? $price - 7 : '' );
	$product->save();
	if ( $product->is_type( 'variable' ) ) {
		$size = new WC_Product_Attribute();
		$size->set_name( 'Size' );
		$size->set_options( array( 'Short', 'Long' ) );
		$size->set_variation( true );
		$product->set_attributes( array( $size ) );
		$product->save();
		foreach ( $size->get_options() as $at => $option ) {
			$variation = new WC_Product_Variation();
			$variation->set_props( array( 'parent_id' => $product->get_id(), 'sku' => "QUILT-$option", 'regular_price' => $price + 10 * $at, 'attributes' => array( 'size' => $option ) ) );
			$variation->save();
		}
		return $variation;
	}
	return $product;
}

function add_order( int $customer, array $products, int $days_ago = 0, string $address = '' ): WC_Order {
	$order = wc_create_order( array( 'customer_id' => $customer ) );
	$order->set_billing_email( $address );
	foreach ( $products as $product ) {
		$order->add_product( $product, 2 );
	}
	$order->set_date_created( time() - $days_ago * DAY_IN_SECONDS );
	$order->set_status( 'completed' );
	$order->calculate_totals();
	return $order;
}

function add_review( int $product, string $address, int $rating ): int {
	$id = wp_insert_comment( array( 'comment_post_ID' => $product, 'comment_type' => 'review', 'comment_author_email' => $address, 'comment_content' => 'Does its job.', 'comment_meta' => compact( 'rating' ) ) );
	WC_Comments::clear_transients( $product );
	return $id;
}

function run_actions( string $group ): int {
	$pending = as_get_scheduled_actions( array( 'group' => $group, 'status' => 'pending', 'per_page' => -1 ), 'ids' );
	array_map( array( ActionScheduler::runner(), 'process_action' ), $pending );
	return count( $pending );
}

$tasks = array(
	'install'   => fn () => wp_install( 'Trial shop', 'merchant', 'merchant@shop.example', false, '', PASSWORD )['user_id'],

	'activate'  => function () {
		update_option( 'permalink_structure', '/%postname%/' );
		update_option( 'timezone_string', 'Asia/Tokyo' );
		update_option( 'show_avatars', 0 );
		return activate_plugin( 'woocommerce/woocommerce.php' );
	},

	'configure' => function () {
		update_option( 'woocommerce_coming_soon', 'no' );
		update_option( 'woocommerce_currency', 'EUR' );
		update_option( 'woocommerce_default_country', 'DE:DE-BE' );
		update_option( 'woocommerce_ship_to_countries', 'disabled' );
		update_option( 'woocommerce_cod_settings', array( 'enabled' => 'yes' ) );
		// Prices are entered net and shown gross.
		foreach ( array( 'calc_taxes' => 'yes', 'tax_display_shop' => 'incl', 'tax_display_cart' => 'incl', 'currency_pos' => 'right_space', 'price_decimal_sep' => ',', 'price_thousand_sep' => '.' ) as $name => $value ) {
			update_option( "woocommerce_$name", $value );
		}
		WC_Tax::_insert_tax_rate( array( 'tax_rate_country' => 'DE', 'tax_rate' => '19', 'tax_rate_name' => 'VAT', 'tax_rate_priority' => 1 ) );
		flush_rewrite_rules();
	},

	// Each customer keeps to one department. There are more orders than a page of the REST API holds.
	'fill'      => function () {
		global $wpdb;
		mt_srand( 1 );
		$all   = wp_insert_term( 'Goods', 'product_cat' )['term_id'];
		$goods = array();
		foreach ( DEPARTMENTS as $department => $names ) {
			$category = wp_insert_term( $department, 'product_cat', array( 'parent' => $all ) )['term_id'];
			$goods[]  = array_map( fn ( $name, $at ) => add_product( $name, $category, 12 + 5 * $at ), $names, array_keys( $names ) );
		}
		for ( $number = 0; $number < 61; $number++ ) {
			add_review( $goods[ $number % 3 ][ array( 0, 1, 3, 4 )[ $number % 4 ] ]->get_id(), "reader$number@shop.example", 3 + $number % 5 % 3 );
		}
		for ( $number = 0; $number < 6; $number++ ) {
			add_order( 0, array( $goods[0][ $number ] ), 5, 'guest' . $number % 2 . '@shop.example' );
		}
		wp_insert_user( array( 'user_login' => 'manager', 'user_pass' => PASSWORD, 'role' => 'shop_manager' ) );
		for ( $number = 0; $number < 40; $number++ ) {
			$customer = wc_create_new_customer( "customer$number@shop.example", "customer$number", PASSWORD );
			for ( $visit = 0; $visit < 3; $visit++ ) {
				$own   = $goods[ $number % 3 ];
				$order = add_order( $customer, array_intersect_key( $own, array_flip( array_rand( $own, 2 ) ) ), mt_rand( 1, 20 ) );
			}
		}
		$line = current( $order->get_items() );
		wc_create_refund( array( 'order_id' => $order->get_id(), 'amount' => 1, 'line_items' => array( $line->get_id() => array( 'qty' => 1, 'refund_total' => 1 ) ) ) );

		list( $key, $secret ) = array( 'ck_' . wc_rand_hash(), 'cs_' . wc_rand_hash() );
		$wpdb->insert( "{$wpdb->prefix}woocommerce_api_keys", array( 'user_id' => 1, 'permissions' => 'read_write', 'consumer_key' => wc_api_hash( $key ), 'consumer_secret' => $secret, 'truncated_key' => substr( $key, -7 ) ) );
		$versions = 'WordPress ' . get_bloginfo( 'version' ) . ', WooCommerce ' . WC()->version . ', PHP ' . PHP_VERSION;
		return compact( 'key', 'secret', 'customer', 'versions' ) + array( 'password' => PASSWORD, 'partlyRefunded' => $order->get_id() );
	},

	'deliver'   => fn () => run_actions( 'woocommerce-webhooks' ),

	// Three paid orders, each with a coupon and shipping, and one that is not paid.
	'coupons'   => function () {
		$products = array_map( fn ( $sku ) => wc_get_product( wc_get_product_id_by_sku( $sku ) ), array( 'IRON-PAN', 'FOAM-MAT', 'QUILT-Long' ) );
		$orders   = array();
		foreach ( array( 'percent', 'fixed_cart', 'fixed_product', 'percent' ) as $at => $type ) {
			$coupon = new WC_Coupon();
			$coupon->set_props( array( 'code' => uniqid(), 'discount_type' => $type, 'amount' => 7 ) );
			$coupon->save();
			$order = add_order( 0, $products, 0, "saver$at@shop.example" );
			$shipping = new WC_Order_Item_Shipping();
			$shipping->set_total( 4.9 );
			$order->add_item( $shipping );
			$order->apply_coupon( $coupon );
			$order->set_status( $at < 3 ? 'processing' : 'failed' );
			$order->calculate_totals();
			$orders[] = $order->get_id();
		}
		return $orders;
	},

	'complete'  => fn () => array_map( fn ( $order ) => $order->update_status( 'completed' ), wc_get_orders( array( 'status' => 'processing', 'limit' => -1 ) ) ),

	'refund'    => function ( $given ) {
		$order = wc_get_order( $given['order'] );
		if ( 'whole' === $given['kind'] ) {
			return $order->update_status( 'refunded' );
		}
		$line  = current( $order->get_items() );
		$net   = round( $line->get_total() / 2, 2 );
		$tax   = array_map( fn ( $all ) => round( $all / 2, 2 ), $line->get_taxes()['total'] );
		$asked = 'line' === $given['kind']
			? array( 'amount' => $net + array_sum( $tax ), 'line_items' => array( $line->get_id() => array( 'qty' => 1, 'refund_total' => $net, 'refund_tax' => $tax ) ) )
			: array( 'amount' => 10 );
		return wc_create_refund( $asked + array( 'order_id' => $order->get_id() ) )->get_id();
	},

	// As Analytics > Revenue gives them, once its import has caught up.
	'net_sales' => function () {
		foreach ( wc_get_orders( array( 'type' => array( 'shop_order', 'shop_order_refund' ), 'limit' => -1, 'return' => 'ids' ) ) as $id ) {
			Automattic\WooCommerce\Admin\API\Reports\Orders\Stats\DataStore::sync_order( $id );
		}
		wp_set_current_user( 1 );
		$request = new WP_REST_Request( 'GET', '/wc-analytics/reports/revenue/stats' );
		$request->set_query_params( array( 'after' => wp_date( 'Y-m-d\TH:i:s', time() - 29 * DAY_IN_SECONDS ), 'before' => wp_date( 'Y-m-d\TH:i:s', time() + DAY_IN_SECONDS ), 'force_cache_refresh' => true ) );
		return ( (array) rest_do_request( $request )->get_data()['totals'] )['net_revenue'];
	},

	'change'    => function ( $changes ) {
		$product = wc_get_product( wc_get_product_id_by_sku( $changes['sku'] ) );
		$product->set_props( $changes );
		return $product->save();
	},

	'trash'     => fn ( $sku ) => wp_trash_post( wc_get_product_id_by_sku( $sku ) )->ID,
	'untrash'   => fn ( $id ) => wp_untrash_post( $id )->ID,
	'order'     => fn ( $sku ) => add_order( 0, array( wc_get_product( wc_get_product_id_by_sku( $sku ) ) ) )->get_id(),
	'discard'   => fn ( $id ) => wc_get_order( $id )->delete(),
	'edit_url'  => fn ( $id ) => wc_get_order( $id )->get_edit_order_url(),
	'theme'     => fn ( $name ) => switch_theme( $name ),
	'plugin'    => fn ( $name ) => activate_plugin( "$name/$name.php" ),
	'unplug'    => fn ( $name ) => deactivate_plugins( "$name/$name.php" ),
	'uncache'   => fn () => do_action( 'cache_enabler_clear_complete_cache' ),
	'option'    => fn ( $pair ) => update_option( ...$pair ),
	'settings'  => fn ( $changes ) => update_option( 'alsobought', $changes + get_option( 'alsobought' ) ),
	'id'        => fn ( $sku ) => wc_get_product_id_by_sku( $sku ),
	'post'      => fn ( $changes ) => wp_update_post( array( 'ID' => wc_get_product_id_by_sku( $changes['sku'] ) ) + $changes ),
	'publish'   => fn ( $id ) => wp_publish_post( $id ),
	'page'      => fn ( $content ) => wp_insert_post( array( 'post_type' => 'page', 'post_status' => 'publish', 'post_title' => 'Ideas', 'post_content' => $content ) ),
	'review'    => fn ( $sku ) => add_review( wc_get_product_id_by_sku( $sku ), 'late@shop.example', 1 ),
	'stored'    => fn ( $name ) => get_option( $name ),
	'pause'     => fn () => array_map( fn ( $webhook ) => array( $webhook->set_status( 'disabled' ), $webhook->save() ), Alsobought\our_webhooks() ),
	'leftovers' => fn () => array_map( fn ( $rows ) => (int) $GLOBALS['wpdb']->get_var( "SELECT COUNT(*) FROM $rows" ), array( 'webhooks' => 'wp_wc_webhooks', 'keys' => "wp_woocommerce_api_keys WHERE description = 'alsobought'" ) ),
	'remove'    => fn () => array( deactivate_plugins( 'alsobought/alsobought.php' ), delete_plugins( array( 'alsobought/alsobought.php' ) ) ),
	'retry'     => fn () => run_actions( 'alsobought' ),
	'disabled'  => fn () => count( WC_Data_Store::load( 'webhook' )->get_webhooks_ids( 'disabled' ) ),

	'erase'     => fn ( $address ) => array_map( fn ( $eraser ) => call_user_func( $eraser['callback'], $address, 1 ), apply_filters( 'wp_privacy_personal_data_erasers', array() ) )['alsobought'],
);

echo wp_json_encode( $tasks[ $task ]( json_decode( $json, true ) ) );
