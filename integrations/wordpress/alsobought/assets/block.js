(({ blocks, blockEditor, components, element, i18n, serverSideRender }) => {
  const { createElement: h } = element;
  const { __ } = i18n;
  const { Disabled, PanelBody, TextControl, ToggleControl } = components;

  function Edit({ attributes, setAttributes }) {
    const text = (name, label, help) =>
      h(TextControl, { label, help, value: attributes[name], onChange: (value) => setAttributes({ [name]: value }) });
    const settings = h(
      PanelBody,
      { title: __('Row', 'alsobought') },
      text(
        'placement',
        __('Placement', 'alsobought'),
        __('Its name in the alsobought dashboard, such as for-you, trending, best-sellers or new.', 'alsobought'),
      ),
      text('heading', __('Heading', 'alsobought'), __('Leave it empty for the title of the placement.', 'alsobought')),
      text('category', __('Category', 'alsobought'), __('Its name or slug, to show only its products.', 'alsobought')),
      h(TextControl, {
        label: __('Most products', 'alsobought'),
        type: 'number',
        min: 1,
        value: attributes.limit || '',
        onChange: (value) => setAttributes({ limit: Math.max(parseInt(value, 10) || 0, 0) }),
      }),
      h(ToggleControl, {
        label: __('Preview: show it only to shop managers', 'alsobought'),
        checked: attributes.preview,
        onChange: (preview) => setAttributes({ preview }),
      }),
    );
    return h(
      'div',
      blockEditor.useBlockProps(),
      h(blockEditor.InspectorControls, null, settings),
      h(
        Disabled,
        null,
        h(serverSideRender.ServerSideRender ?? serverSideRender, { block: 'alsobought/row', attributes }),
      ),
    );
  }

  blocks.registerBlockType('alsobought/row', { edit: Edit, save: () => null });
})(window.wp);
