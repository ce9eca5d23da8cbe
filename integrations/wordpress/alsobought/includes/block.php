<?php
/** The row as a block for the editor. */

namespace Alsobought;

defined( 'ABSPATH' ) || exit;

/** The editor runs no widget, so here WordPress asks the server, as a guest with no history. */
function row_in_editor( array $given ): string {
	$asked = array( 'placements' => array( $given['placement'] ), 'category' => category_path( $given['category'] ) );
	// A row about a product or a cart needs one to be about.
	$sample = wc_get_products( array( 'status' => 'publish', 'limit' => 1, 'orderby' => 'date', 'order' => 'ASC', 'return' => 'ids' ) );
	if ( $sample ) {
		$asked += array( 'itemId' => (string) $sample[0], 'cart' => array( (string) $sample[0] ) );
	}
	// A crawler's lists are not counted as seen.
	$reply = ask_server( 'page', array_filter( $asked ), array( 'User-Agent' => 'alsobought-editor-bot' ) );
	if ( is_wp_error( $reply ) ) {
		return '<p>' . esc_html( $reply->get_error_message() ) . '</p>';
	}
	$row  = $reply['rows'][0] ?? array();
	$ids  = array_map( 'intval', array_column( $row['items'] ?? array(), 'itemId' ) );
	$html = cards_html( array_slice( $ids, 0, $given['limit'] > 0 ? min( $given['limit'], 5 ) : 5 ), $given['heading'] ?: (string) ( $row['title'] ?? '' ) );
	if ( '' === $html ) {
		return '<p>' . esc_html__( 'This row is empty for a new visitor. It shows once it has products for someone.', 'alsobought' ) . '</p>';
	}
	return cards_styles() . '<style>.wp-block-alsobought-row ul.wc-block-product-template{grid-template-columns:repeat(auto-fill,minmax(10rem,1fr))!important}</style>' . $html;
}

function render_row_block( array $given ): string {
	if ( wp_is_serving_rest_request() && false !== strpos( $GLOBALS['wp']->query_vars['rest_route'] ?? '', '/block-renderer/' ) ) {
		return row_in_editor( $given );
	}
	$row = placed_row( $given );
	return '' === $row ? '' : sprintf( '<div %s>%s</div>', get_block_wrapper_attributes( array( 'class' => 'alsobought' ) ), $row );
}

add_action(
	'init',
	function () {
		$needs = array( 'wp-blocks', 'wp-block-editor', 'wp-components', 'wp-element', 'wp-i18n', 'wp-server-side-render' );
		wp_register_script( 'alsobought-block', plugins_url( 'assets/block.js', PLUGIN_FILE ), $needs, (string) filemtime( dirname( PLUGIN_FILE ) . '/assets/block.js' ), true );
		wp_set_script_translations( 'alsobought-block', 'alsobought' );
		$text = fn ( string $default ) => array( 'type' => 'string', 'default' => $default );
		register_block_type(
			'alsobought/row',
			array(
				'api_version'           => 3,
				'title'                 => __( 'Recommended products', 'alsobought' ),
				'description'           => __( 'A row of products that alsobought chooses for each shopper.', 'alsobought' ),
				'category'              => 'woocommerce',
				'icon'                  => 'cart',
				'keywords'              => array( 'alsobought' ),
				'supports'              => array( 'align' => array( 'wide', 'full' ), 'html' => false ),
				'attributes'            => array(
					'placement' => $text( 'for-you' ),
					'heading'   => $text( '' ),
					'category'  => $text( '' ),
					'limit'     => array( 'type' => 'integer', 'default' => 0 ),
					'preview'   => array( 'type' => 'boolean', 'default' => false ),
				),
				'editor_script_handles' => array( 'alsobought-block' ),
				'render_callback'       => __NAMESPACE__ . '\render_row_block',
			)
		);
	}
);
