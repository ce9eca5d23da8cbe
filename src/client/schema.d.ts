// Generated from openapi/openapi.json by `npm run openapi`.

export interface paths {
  '/v1/users/{id}/recommendations': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * A user's list
     * @description From all that the user has done up to this moment. An unknown user gets the fallback list.
     *
     *     Key: storefront or admin.
     */
    get: operations['recommendForUser'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/users/{id}/buy-again': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * What a user may need again
     * @description Only what they have bought, the most due first. Empty for an unknown user.
     *
     *     Key: storefront or admin.
     */
    get: operations['buyAgain'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/recommendations': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * A list for a visit or a cart
     * @description Stores nothing. Options may stand in the body or the query; the body wins.
     *
     *     Key: any.
     */
    post: operations['recommendForVisit'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/items/{id}/similar': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * Items like this one
     * @description Key: any.
     */
    get: operations['similarItems'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/items/{id}/bought-together': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * What else was in the same orders
     * @description Key: any.
     */
    get: operations['boughtTogether'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/trending': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * What is selling now
     * @description Key: any.
     */
    get: operations['trending'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/page': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * All the rows of a page
     * @description No item or group stands twice, and none is the page's own or in the cart. A row about an item or a cart is empty where the page has none.
     *
     *     Key: any.
     */
    post: operations['fillPage'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/rerank': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * Reorder a search or a category page for a shopper
     * @description Unknown, unavailable and owned items come back too. Stores nothing.
     *
     *     Key: any.
     */
    post: operations['rerank'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/items/{id}/audience': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * Who is likeliest to buy this item, and has not
     * @description Key: storefront or admin.
     */
    get: operations['itemAudience'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/predictions': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * The stars that users would give items
     * @description An unknown user or item gets an estimate from what is known of the other.
     *
     *     Key: storefront or admin.
     */
    post: operations['predictRatings'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/reviews': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * Store reviews
     * @description All or nothing. A user has one review of an item: the later wins. Unknown users and items are created.
     *
     *     Key: storefront or admin.
     */
    post: operations['addReviews'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/users/{id}/reviews/{itemId}': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    post?: never;
    /**
     * Remove one review
     * @description Key: storefront or admin.
     */
    delete: operations['deleteReview'];
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/events': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * Store views, carts, purchases and dismissals
     * @description All or nothing. Unknown users and items are created. A public key may send no purchase, and under a `userId` without its token only views. Its events for unknown items or from a crawler are left out.
     *
     *     Key: any.
     */
    post: operations['addEvents'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/orders/{id}': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * One order
     * @description Key: storefront or admin.
     */
    get: operations['getOrder'];
    /**
     * Store an order whole
     * @description It replaces an earlier copy, also one that came as purchase events or in a file. Unknown users and items are created.
     *
     *     Key: storefront or admin.
     */
    put: operations['putOrder'];
    post?: never;
    /**
     * Remove an order
     * @description A file that holds it brings it back. A cancelled order stays cancelled.
     *
     *     Key: storefront or admin.
     */
    delete: operations['deleteOrder'];
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/items': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * Page through the catalogue, or search it
     * @description Key: storefront or admin.
     */
    get: operations['listItems'];
    put?: never;
    /**
     * Create or change items
     * @description All or nothing. A field that is left out keeps its value, and null clears it.
     *
     *     Key: storefront or admin.
     */
    post: operations['upsertItems'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/items/{id}': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * One item
     * @description Key: storefront or admin.
     */
    get: operations['getItem'];
    put?: never;
    post?: never;
    /**
     * Remove an item
     * @description Its reviews and events stay. Only `POST /v1/items` or an import of items brings it back.
     *
     *     Key: storefront or admin.
     */
    delete: operations['deleteItem'];
    options?: never;
    head?: never;
    /**
     * Change some fields of an item
     * @description With the type `application/merge-patch+json`, `attributes` are merged by name, and null removes one.
     *
     *     Key: storefront or admin.
     */
    patch: operations['changeItem'];
    trace?: never;
  };
  '/v1/items/{id}/merge': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * Move another item's history and aliases to this one
     * @description The other's id becomes an alias of this item, so repeating the merge moves nothing.
     *
     *     Key: storefront or admin.
     */
    post: operations['mergeItem'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/categories': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * All categories
     * @description Key: storefront or admin.
     */
    get: operations['listCategories'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/placements/{name}': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * One placement
     * @description Key: admin.
     */
    get: operations['getPlacement'];
    /**
     * Create or replace a placement
     * @description A placement is a named row of a page. `POST /v1/page` fills it.
     *
     *     Key: admin.
     */
    put: operations['putPlacement'];
    post?: never;
    /**
     * Remove a placement
     * @description A page that still asks for it is refused.
     *
     *     Key: admin.
     */
    delete: operations['deletePlacement'];
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/placements': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * All placements
     * @description Key: admin.
     */
    get: operations['listPlacements'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/rules/{name}': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * One rule
     * @description Key: admin.
     */
    get: operations['getRule'];
    /**
     * Create or replace a rule
     * @description It counts in the next request. Hiding beats pinning, and a pin brings in no item that is unavailable, owned or outside the request's filter.
     *
     *     Key: admin.
     */
    put: operations['putRule'];
    post?: never;
    /**
     * Remove a rule
     * @description Key: admin.
     */
    delete: operations['deleteRule'];
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/rules': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * All rules
     * @description Key: admin.
     */
    get: operations['listRules'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/preview': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * Try a placement or a rule before saving it
     * @description Fills one row, even if it is switched off, and says which rule moved which item. Nothing is stored or counted as served.
     *
     *     Key: admin.
     */
    post: operations['previewRow'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/filter-fields': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * The brands and attributes that a filter can name
     * @description Suggestions from the newest items. `GET /v1/categories` has the categories.
     *
     *     Key: admin.
     */
    get: operations['listFilterFields'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/filter-trials': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * Count what a filter matches
     * @description Key: admin.
     */
    post: operations['tryFilter'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/item-rules': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * The rules that pick some items
     * @description Key: admin.
     */
    get: operations['listItemRules'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/page-layouts': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * The rows that the shop's pages ask for together
     * @description Key: admin.
     */
    get: operations['listPageLayouts'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/experiments': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * All experiments
     * @description Key: admin.
     */
    get: operations['listExperiments'];
    put?: never;
    /**
     * Start an experiment
     * @description `POST /v1/page` then deals each user and visitor one variant of the placement, which they keep.
     *
     *     Key: admin.
     */
    post: operations['startExperiment'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/experiment-forecast': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * How long an experiment is likely to take
     * @description For each goal and for two sizes of lift, from the shop's own traffic.
     *
     *     Key: admin.
     */
    get: operations['forecastExperiment'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/experiments/{name}/stop': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * Stop an experiment
     * @description One that has stopped keeps its end, and may still be adopted.
     *
     *     Key: admin.
     */
    post: operations['stopExperiment'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/experiments/{name}': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * What an experiment shows
     * @description The intervals stay valid however often they are looked at.
     *
     *     Key: admin.
     */
    get: operations['getExperiment'];
    put?: never;
    post?: never;
    /**
     * Remove an experiment, with its results
     * @description Key: admin.
     */
    delete: operations['deleteExperiment'];
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/revenue': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * What each placement earned
     * @description A purchase is credited to the shopper's last click on that item in the 7 days before. The routes for single lists count under the placement that is named after their kind.
     *
     *     Key: admin.
     */
    get: operations['getRevenue'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/users/{id}': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * All that is held about a user
     * @description Key: storefront or admin.
     */
    get: operations['getUser'];
    put?: never;
    post?: never;
    /**
     * Erase a user
     * @description Removes the id, reviews, events and orders from everything stored, and no late copy brings them back. Erasing an unknown user is no error.
     *
     *     Key: storefront or admin.
     */
    delete: operations['eraseUser'];
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/users/{id}/merge': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * Move a guest's history to this user
     * @description The guest is then unknown, so repeating the merge moves nothing.
     *
     *     Key: storefront or admin.
     */
    post: operations['mergeUser'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/webhooks/shopify': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * Take a delivery from Shopify
     * @description It needs no key: the header `x-shopify-hmac-sha256` must hold the base64 HMAC-SHA256 of the body, by `ALSOBOUGHT_SHOPIFY_SECRET`. The header `x-shopify-topic` is one of `products/create`, `products/update`, `products/delete`, `variants/in_stock`, `variants/out_of_stock`, `orders/create`, `orders/updated`, `orders/delete`, `refunds/create`, `customers/delete`, `orders/paid`, `orders/cancelled`, `orders/fulfilled`, `orders/partially_fulfilled`, `customers/create`, `customers/update`, `customers/redact`, `customers/data_request`, `shop/redact`.
     */
    post: operations['receiveShopifyWebhook'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/webhooks/woocommerce': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * Take a delivery from WooCommerce
     * @description It needs no key: the header `x-wc-webhook-signature` must hold the base64 HMAC-SHA256 of the body, by `ALSOBOUGHT_WOOCOMMERCE_SECRET`. The header `x-wc-webhook-topic` is one of `product.created`, `product.updated`, `product.deleted`, `product.restored`, `order.created`, `order.updated`, `order.deleted`, `order.restored`, `customer.deleted`, `action.woocommerce_alsobought_erase`.
     */
    post: operations['receiveWooCommerceWebhook'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/imports': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * Recent uploads
     * @description Key: admin.
     */
    get: operations['listImports'];
    put?: never;
    /**
     * Upload files of items, orders, events or reviews
     * @description Takes what `alsobought import` takes: as a form, whose fields may also give the parameters, or as the bare body.
     *
     *     Key: admin.
     */
    post: operations['startImport'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/imports/undo': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * Remove the orders, events and reviews that the last import added
     * @description Key: admin.
     */
    post: operations['undoImport'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/imports/{id}': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * One upload, with its progress and report
     * @description Key: admin.
     */
    get: operations['getImport'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/imports/{id}/rejected': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * An upload's rejected rows, as CSV
     * @description The first 100000, with e-mail addresses replaced by their hashes. Mended in its later columns, the file imports as it stands.
     *
     *     Key: admin.
     */
    get: operations['getRejectedRows'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/mailings': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * Add each recipient's products to a newsletter's file
     * @description As `alsobought mailing`. Nothing is stored. The header `X-Recipients` says how many rows will come.
     *
     *     Key: admin.
     */
    post: operations['makeMailing'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/trainings': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * Recent runs
     * @description Key: admin.
     */
    get: operations['listTrainings'];
    put?: never;
    /**
     * Train now
     * @description Settings that are left out come from the environment or from self-tuning. No body is needed.
     *
     *     Key: admin.
     */
    post: operations['startTraining'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/trainings/{id}': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * One run, with its progress
     * @description Key: admin.
     */
    get: operations['getTraining'];
    put?: never;
    post?: never;
    /**
     * Cancel a run
     * @description Key: admin.
     */
    delete: operations['cancelTraining'];
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/models': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * The stored versions
     * @description Key: admin.
     */
    get: operations['listModels'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/models/{version}/activate': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * Roll back, or let a rejected version through
     * @description This server answers from it before it replies; the others follow as soon as they have loaded it.
     *
     *     Key: admin.
     */
    post: operations['activateModel'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/stats': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * Counts, a profile of the shop's data, and what its lists led to
     * @description A small shop's profile is always fresh. A large shop's is computed in the background, and kept.
     *
     *     Key: admin.
     */
    get: operations['getStatistics'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/user-sample': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * A few users to try lists on
     * @description Key: admin.
     */
    get: operations['sampleUsers'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/user-search': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * The users who have this id or e-mail address
     * @description It is a POST so that the address stays out of logs.
     *
     *     Key: admin.
     */
    post: operations['findUsers'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/tuning': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * The last grid that `alsobought tune` searched for each objective
     * @description What a training tried by itself is in that run's report.
     *
     *     Key: admin.
     */
    get: operations['listTuningGrids'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/map': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * Items in two dimensions
     * @description UMAP of the served model's item factors. The first request for a version starts the work.
     *
     *     Key: admin.
     */
    get: operations['getItemMap'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/connections': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * How each shop stands
     * @description Key: admin.
     */
    get: operations['listConnections'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/connections/{platform}': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    /**
     * Connect a shop whose credentials are among the settings
     * @description As `alsobought connect`: it registers webhooks, loads products and orders, and trains.
     *
     *     Key: admin.
     */
    put: operations['connectShop'];
    post?: never;
    /**
     * Remove our webhooks from a shop, and forget its credentials
     * @description The public key of its pages is revoked. The data stays.
     *
     *     Key: admin.
     */
    delete: operations['disconnectShop'];
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/pairing-code': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * Make the code by which the WooCommerce plug-in connects its shop
     * @description It works for 30 minutes. Once one code is used, no other works.
     *
     *     Key: admin.
     */
    post: operations['makePairingCode'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/shopify-snippet': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * What shows the rows in a Shopify theme
     * @description It holds the shopper secret, with which the theme signs its customers' tokens.
     *
     *     Key: admin.
     */
    get: operations['getShopifySnippet'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/embedding': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * The public key of the shop's pages
     * @description Key: admin.
     */
    get: operations['getEmbedding'];
    put?: never;
    /**
     * Make a public key for the shop's address, unless there is one
     * @description Key: admin.
     */
    post: operations['makeEmbedding'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/pair': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /** Connect a WooCommerce shop by a code */
    post: operations['pairShop'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/pair/check': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * How the connection stands
     * @description The header `X-Signature` holds the HMAC-SHA256 of the body by the shopper secret, in hex.
     */
    post: operations['checkPairing'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/pair/disconnect': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * Forget the shop's credentials
     * @description The plug-in removes the webhooks itself. The header `X-Signature` holds the HMAC-SHA256 of the body by the shopper secret, in hex.
     */
    post: operations['endPairing'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/setup': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    /**
     * Make the first owner, and sign them in
     * @description While there is no account, `alsobought serve` prints a link that ends in the code.
     */
    post: operations['claimServer'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/session': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /** Who is signed in */
    get: operations['getSession'];
    put?: never;
    /**
     * Sign in
     * @description Sets a cookie that stands in for a key, in requests from the server's own pages.
     */
    post: operations['signIn'];
    /** Sign out */
    delete: operations['signOut'];
    options?: never;
    head?: never;
    /** Change your own password, and end your other sessions */
    patch: operations['changePassword'];
    trace?: never;
  };
  '/v1/admin/accounts': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * All accounts
     * @description Key: admin.
     */
    get: operations['listAccounts'];
    put?: never;
    /**
     * Make an account
     * @description Key: admin.
     */
    post: operations['createAccount'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/accounts/{id}': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    post?: never;
    /**
     * Remove an account, and end its sessions
     * @description Key: admin.
     */
    delete: operations['deleteAccount'];
    options?: never;
    head?: never;
    /**
     * Change an account's role or password
     * @description A new password ends the account's sessions.
     *
     *     Key: admin.
     */
    patch: operations['changeAccount'];
    trace?: never;
  };
  '/v1/admin/keys': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * The stored keys
     * @description Keys given in the environment are not stored, and so not listed.
     *
     *     Key: admin.
     */
    get: operations['listKeys'];
    put?: never;
    /**
     * Make a key
     * @description Key: admin.
     */
    post: operations['createKey'];
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/keys/{id}': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    get?: never;
    put?: never;
    post?: never;
    /**
     * Revoke a key
     * @description Key: admin.
     */
    delete: operations['revokeKey'];
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/settings': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * This server's settings
     * @description Key: admin.
     */
    get: operations['getSettings'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    /**
     * Store settings
     * @description All or nothing. Null returns a setting to its default. Every server follows within two seconds.
     *
     *     Key: admin.
     */
    patch: operations['changeSettings'];
    trace?: never;
  };
  '/healthz': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /** Is the process alive? */
    get: operations['checkAlive'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/readyz': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /** Can it serve? */
    get: operations['checkReady'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/health': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * What is wrong with the shop's data, model or keys, and the remedy
     * @description It reads only the newest events, orders and items, so it is quick in a shop of any size. It asks a connected shop about its webhooks.
     *
     *     Key: admin.
     */
    get: operations['checkHealth'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/v1/admin/jobs': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * Recent background work of every server and command, with its progress and result
     * @description Key: admin.
     */
    get: operations['listJobs'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
  '/metrics': {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    /**
     * Metrics for Prometheus
     * @description Key: admin.
     */
    get: operations['readMetrics'];
    put?: never;
    post?: never;
    delete?: never;
    options?: never;
    head?: never;
    patch?: never;
    trace?: never;
  };
}
export type webhooks = Record<string, never>;
export interface components {
  schemas: {
    /** @description The batch is stored */
    Accepted: {
      accepted: number;
    };
    /** @description The account */
    Account: {
      id: string;
      email: string;
      /**
       * @description An `owner` may do all that an admin key may. An `editor` steers the rows and reads reports
       * @enum {string}
       */
      role: 'owner' | 'editor';
      /** Format: date-time */
      createdAt: string;
    };
    AccountChangeInput: {
      password?: string;
      /**
       * @description An `owner` may do all that an admin key may. An `editor` steers the rows and reads reports
       * @enum {string}
       */
      role?: 'owner' | 'editor';
    };
    /** @description Oldest first */
    AccountList: {
      accounts: components['schemas']['Account'][];
    };
    /** @description The process runs */
    Alive: {
      /** @constant */
      status: 'alive';
    };
    Attribution: {
      /**
       * Format: date
       * @description In UTC
       */
      day: string;
      /** @enum {string} */
      kind: 'user' | 'visit' | 'similar' | 'together' | 'trending';
      modelVersion: number | null;
      /** @description Lists served */
      lists: number;
      /** @description Views that carried the `recommendationId` of such a list */
      clicks: number;
      carts: number;
      purchases: number;
    };
    /** @description The likeliest buyer first */
    Audience: {
      users: {
        userId: string;
        /** @description Comparable only within one audience */
        score: number;
      }[];
    };
    Category: {
      name: string;
      items: number;
    };
    /** @description Each level of each path, the largest first */
    CategoryList: {
      categories: components['schemas']['Category'][];
    };
    Connection: {
      /** @enum {string} */
      platform: 'shopify' | 'woocommerce';
      /** @enum {string} */
      status: 'loading' | 'connected' | 'failed';
      syncedAt: string | null;
      progress: {
        phase: string | null;
        fraction: number | null;
        count?: number;
      } | null;
      problem: {
        detail: string;
        /** @description The setting that mends it */
        setting?: string;
      } | null;
      warnings: string[];
    };
    /** @description The shops that are connected, or are being */
    ConnectionList: {
      connections: components['schemas']['Connection'][];
    };
    CredentialsInput: {
      email: string;
      password: string;
    };
    DataProfile: {
      /**
       * Format: date-time
       * @description The instant that the figures describe
       */
      computedAt: string;
      /** @description How long they took */
      seconds: number;
      counts: {
        users: number;
        /** @description Without the removed ones */
        items: number;
        reviews: number;
        events: number;
      };
      meanRating: number | null;
      ratings: {
        /** @description To the nearest half star */
        rating: number;
        reviews: number;
        helpfulVotes: number;
        /** @description Votes are counted for the reviews that give both numbers */
        totalVotes: number;
      }[];
      eventTypes: {
        view: number;
        cart: number;
        purchase: number;
      };
      /** @description Null without reviews */
      reviews: components['schemas']['Matrix'] | null;
      /** @description An interaction is all that one user did with one item, events included */
      interactions: components['schemas']['Matrix'] | null;
      /** @description What minimum counts would keep. As in training, both are counted once, on the whole data */
      kept: {
        minUserCount: number;
        minItemCount: number;
        interactions: number;
      }[];
      timeline: {
        /**
         * @description Days, unless the data spans more than half a year
         * @enum {string}
         */
        unit: 'day' | 'month';
        /** @description In UTC, no gaps */
        periods: {
          /** Format: date */
          start: string;
          reviews: number;
          events: number;
        }[];
        /** @description Reviews and events without a time */
        undated: number;
      };
      categories: {
        /** @description Items with a category from the shop */
        own: number;
        /** @description Items that have only a training's guess */
        inferred: number;
        /** @description Items with neither */
        missing: number;
        /** @description Of the guesses */
        meanConfidence: number | null;
        distinct: number;
        /** @description The shop's own, by each level of a path */
        top: {
          name: string;
          items: number;
        }[];
      };
    };
    DayRevenue: {
      placement: string;
      /** @description Of the whole placement: each of its currencies repeats it */
      lists: number;
      /** @description Of the whole placement too */
      clicks: number;
      /** @description Null for purchases that name none, and where nothing was sold */
      currency: string | null;
      /** @description With a line that is credited to a click */
      orders: number;
      /** @description Of those lines */
      revenue: number;
      /**
       * Format: date
       * @description In UTC
       */
      day: string;
    };
    /** @description What is left for a person to do */
    Disconnected: {
      warnings: string[];
    };
    /** @description The key for the shop's pages. Null while there is none */
    Embedding: {
      publicKey: string | null;
    };
    /**
     * @example {
     *       "events": [
     *         {
     *           "userId": "uc0aa3252",
     *           "itemId": "P0002",
     *           "type": "view"
     *         }
     *       ]
     *     }
     */
    EventBatchInput: {
      events: components['schemas']['EventInput'][];
      /** @description Beside a shopper's token, joins this visitor to the user, with or without events */
      visitorId?: components['schemas']['IdInput'] | null;
    };
    EventInput: {
      /** @description Not needed with a `visitorId` or a token, or for a purchase with an `orderId` */
      userId?: components['schemas']['IdInput'] | null;
      /** @description A random id that a browser keeps. Beside a token, or a `userId` under a secret key, it is merged into that user */
      visitorId?: components['schemas']['IdInput'] | null;
      itemId: components['schemas']['IdInput'];
      /**
       * @description `dismiss` means not interested: the item leaves the user's lists
       * @enum {string}
       */
      type: 'view' | 'cart' | 'purchase' | 'dismiss';
      timestamp?: (string | number) | null;
      /** @description A purchase is then a line of that order, and is stored once however it comes */
      orderId?: components['schemas']['IdInput'] | null;
      /** @description An event is stored once, however often its id is sent */
      eventId?: components['schemas']['IdInput'] | null;
      /** @description Of the list that led to this event */
      recommendationId?: (components['schemas']['IdInput'] | string) | null;
      quantity?: number | null;
      price?: (number | string) | null;
    };
    Experiment: {
      name: string;
      placement: string;
      /**
       * @description `revenue` for each shopper, the share of them with `orders`, or the share with `carts`
       * @enum {string}
       */
      goal: 'revenue' | 'orders' | 'carts';
      /** @enum {string} */
      status: 'running' | 'stopped';
      /** Format: date-time */
      startedAt: string;
      stoppedAt: string | null;
      adopted: string | null;
      /** @description The demo made up its shoppers */
      generated: boolean;
      variants: components['schemas']['Variant'][];
    };
    /** @description When about half of all such experiments have their verdict */
    ExperimentForecast: {
      /** @description Different visitors and users whose browsing has arrived, in the last weeks */
      shoppersPerWeek: number;
      estimates: {
        /**
         * @description `revenue` for each shopper, the share of them with `orders`, or the share with `carts`
         * @enum {string}
         */
        goal: 'revenue' | 'orders' | 'carts';
        /** @description The true difference; 0.1 is a tenth more */
        lift: number;
        /** @description Null where too few have reached the goal to tell */
        shoppers: number | null;
        /** @description If every shopper sees the row */
        weeks: number | null;
      }[];
    };
    /** @description Newest first, without their results */
    ExperimentList: {
      experiments: components['schemas']['Experiment'][];
    };
    /** @description The experiment, with what it shows so far */
    ExperimentResult: {
      name: string;
      placement: string;
      /**
       * @description `revenue` for each shopper, the share of them with `orders`, or the share with `carts`
       * @enum {string}
       */
      goal: 'revenue' | 'orders' | 'carts';
      /** @enum {string} */
      status: 'running' | 'stopped';
      /** Format: date-time */
      startedAt: string;
      stoppedAt: string | null;
      adopted: string | null;
      /** @description The demo made up its shoppers */
      generated: boolean;
      variants: components['schemas']['VariantResult'][];
      winner: string | null;
      /** @description The shoppers are not split as the weights say. No winner is then named */
      splitMismatch: boolean;
      /** @description How many more a verdict is likely to need. Null once there is one, and before the first sale */
      shoppersNeeded: number | null;
      /** @description How many saw more than one variant, as on two devices */
      mixedShoppers: number;
      /** @description Of `revenue`: that of most orders */
      currency: string | null;
      /** @description The most that one shopper counts for in a lift */
      cap: number | null;
      /** @description For people */
      warnings: string[];
    };
    /** @description The most used first, each with its most common values */
    FilterFields: {
      fields: {
        name: string;
        values: string[];
      }[];
    };
    /**
     * @example {
     *       "filter": "price < 20"
     *     }
     */
    FilterTrialInput: {
      /** @description Such as `color = "red" AND price < item.price` */
      filter: string;
      /** @description The item that `item.` names. Without it, as on a home page */
      itemId?: components['schemas']['IdInput'];
    };
    Finding: {
      /** @enum {string} */
      check:
        | 'events'
        | 'sync'
        | 'webhooks'
        | 'unknown-items'
        | 'pictures'
        | 'urls'
        | 'staples'
        | 'model'
        | 'training'
        | 'schedule'
        | 'backup'
        | 'daily-caps'
        | 'keys'
        | 'private-attributes'
        | 'other-sites';
      /** @enum {string} */
      status: 'problem' | 'warning' | 'ok';
      title: string;
      detail?: string;
      /** @description Unless the status is `ok`. Names of settings stand in backticks */
      remedy?: string;
      /** @description Some of the items concerned */
      items: {
        itemId: string;
        title: string | null;
        price: number | null;
        imageUrl: string | null;
      }[];
    };
    FirstOwnerInput: {
      code: string;
      email: string;
      password: string;
    };
    /** @description Their ids */
    FoundUsers: {
      userIds: string[];
    };
    /** @description Every check, the gravest first */
    Health: {
      findings: components['schemas']['Finding'][];
    };
    /** @description With neither a rating nor a type, it counts as interest */
    HistoryEntryInput: {
      itemId: components['schemas']['IdInput'];
      rating?: number | null;
      type?: ('view' | 'cart' | 'purchase' | 'dismiss') | null;
      timestamp?: (string | number) | null;
    };
    /** @description A whole number is read as its digits */
    IdInput: string | number;
    /** @description The import */
    Import: {
      id: number;
      /** @enum {string} */
      status: 'running' | 'succeeded' | 'failed';
      /** @description The names of the uploaded files */
      name: string;
      progress: {
        file: string;
        /** @enum {string} */
        phase: 'reading' | 'storing';
        /** @description How much of the file has been read, from 0 to 1 */
        fraction: number;
        rows: number;
      } | null;
      /** @description The files that are stored, also where a later one failed */
      files: components['schemas']['ImportedFile'][];
      /** @description What else an archive held */
      skipped: {
        file: string;
        reason: string;
      }[];
      /** @description Why it failed. Stable: match on this */
      code: string | null;
      /** @description The cause and the remedy. A flag such as `--date-format` is `dateFormat` here */
      reason: string | null;
      /** @description How many can be downloaded */
      rejectedRows: number;
      /** Format: date-time */
      startedAt: string;
      finishedAt: string | null;
    };
    /** @description Newest first */
    ImportList: {
      imports: components['schemas']['Import'][];
      /** @description The last import that stored a file, by upload or by command */
      last?: {
        /** @description Names it in a request to undo it */
        id: number;
        /** @description Null for one by the command */
        uploadId: number | null;
        files: string[];
        /** Format: date-time */
        importedAt: string;
        undone: boolean;
      };
    };
    /** @description With `preview=true`. Nothing was stored */
    ImportPreview: {
      files: components['schemas']['PreviewedFile'][];
      /** @description The files that were not recognised */
      unreadable: components['schemas']['UnreadableFile'][];
      /** @description Those of all the files */
      questions: {
        file: string;
        text: string;
        answers: {
          label: string;
          /** @description The parameters that give this answer */
          options: {
            /** @description Names columns, or numbers them from 1: `user=Customer,item=SKU` */
            map?: string;
            /** @description The layout, such as `reviews`, `events`, `orders` or `items` */
            format?: string;
            /** @description The order in dates such as 03/04/2026: `dmy`, `mdy` or `ymd` */
            dateFormat?: string;
            /**
             * @description For prices such as 1,299
             * @enum {string}
             */
            decimalMark?: 'point' | 'comma';
            /**
             * @description The type of events whose file names none
             * @enum {string}
             */
            type?: 'view' | 'cart' | 'purchase' | 'dismiss';
            /**
             * @description For a mended copy of a file without order numbers: whether the earlier one's purchases go
             * @enum {string}
             */
            earlier?: 'replace' | 'keep';
          };
        }[];
      }[];
      /** @description What else an archive held */
      skipped: {
        file: string;
        reason: string;
      }[];
      /** @description With `replace`, the items that would become unavailable. Absent where only a part was read */
      retired?: number;
    };
    ImportQuestion: {
      text: string;
      answers: {
        label: string;
        /** @description The parameters that give this answer */
        options: {
          /** @description Names columns, or numbers them from 1: `user=Customer,item=SKU` */
          map?: string;
          /** @description The layout, such as `reviews`, `events`, `orders` or `items` */
          format?: string;
          /** @description The order in dates such as 03/04/2026: `dmy`, `mdy` or `ymd` */
          dateFormat?: string;
          /**
           * @description For prices such as 1,299
           * @enum {string}
           */
          decimalMark?: 'point' | 'comma';
          /**
           * @description The type of events whose file names none
           * @enum {string}
           */
          type?: 'view' | 'cart' | 'purchase' | 'dismiss';
          /**
           * @description For a mended copy of a file without order numbers: whether the earlier one's purchases go
           * @enum {string}
           */
          earlier?: 'replace' | 'keep';
        };
      }[];
    };
    ImportedFile: {
      file: string;
      /** @description The layout, such as `shopify-orders` */
      format: string;
      /** @description Such as `CSV` or `JSON Lines` */
      syntax: string;
      /** @enum {string} */
      kind: 'reviews' | 'events' | 'items' | 'ids';
      /** @description The sum of the next four */
      rows: number;
      /** @description Rows that added or changed something */
      imported: number;
      /** @description Rows that changed nothing, and variants folded into their product */
      duplicates: number;
      /** @description Rows with a fault */
      rejected: number;
      /**
       * @description Sound rows that are no purchase, product or review, such as fees
       * @default 0
       */
      leftOut: number;
      reasons: {
        reason: string;
        count: number;
        firstLine: number;
      }[];
      /** @default [] */
      leftOutReasons: {
        reason: string;
        count: number;
        firstLine: number;
      }[];
      warnings: string[];
      /** @description For each field, the column that it was read from */
      columns: {
        [key: string]: string;
      };
      unreadColumns: string[];
      /** @description What was decided by a word or a name. Absent from older imports */
      guesses?: {
        /** @enum {string} */
        about: 'fee' | 'status' | 'event' | 'price';
        /** @description A line's name, a status, an event's word, or the column that gave prices */
        value: string;
        /** @description Such as `fee`, `cancelled`, `view` or `price` */
        takenAs: string;
        /** @description Whether its rows were left out */
        leftOut: boolean;
        rows: number;
        /** @description The parameter that decides otherwise, such as `notFees` */
        override: string;
      }[];
      /** @description With `replace`, on the last catalogue: the items that became unavailable */
      retired?: number;
    };
    /** @description The new key */
    IssuedKey: {
      id: string;
      /** @enum {string} */
      role: 'admin' | 'storefront' | 'public';
      name: string;
      /** @description The key's first characters */
      prefix: string;
      origins: string[];
      rateLimit: number | null;
      /** Format: date-time */
      createdAt: string;
      revokedAt: string | null;
      /** @description Shown this once */
      key: string;
    };
    /** @description The item */
    Item: {
      itemId: string;
      title: string | null;
      description: string | null;
      /** @description A path, `Makeup > Nails`, counts under each of its levels */
      categories: string[];
      brand: string | null;
      price: number | null;
      imageUrl: string | null;
      url: string | null;
      /** @description An unavailable item stands in no list */
      available: boolean;
      /** @description Never recommend this. Only a request or a file that names this field changes it */
      hidden: boolean;
      /** @description Items of one group are the same product in other sizes or colours. A list holds at most one of them */
      group: string | null;
      /** @description Such as colour, size, tags or region. Filters read them */
      attributes: {
        [key: string]: string | number | boolean | string[];
      };
      /**
       * Format: date-time
       * @description When the item went on sale; otherwise when it was first stored
       */
      createdAt: string;
      /** @description The price before a sale */
      listPrice: number | null;
      /** @description Other ids of this item, such as SKUs. Each stands for it wherever an item id is accepted */
      aliases: string[];
      /** @description A training's guess for an item without a category, however unsure */
      inferredCategory: {
        name: string;
        confidence: number;
      } | null;
    };
    /**
     * @example {
     *       "items": [
     *         {
     *           "itemId": "teapot",
     *           "title": "Cast-iron teapot",
     *           "categories": [
     *             "Kitchen > Tea"
     *           ],
     *           "brand": "Tetsu",
     *           "price": 39
     *         },
     *         {
     *           "itemId": "P0001",
     *           "available": true
     *         }
     *       ]
     *     }
     */
    ItemBatchInput: {
      items: components['schemas']['NewItemInput'][];
    };
    /**
     * @example {
     *       "price": 19.5,
     *       "available": true
     *     }
     */
    ItemChangeInput: {
      title?: string | null;
      description?: string | null;
      /** @description A path, `Makeup > Nails`, counts under each of its levels */
      categories?: string[] | null;
      brand?: string | null;
      price?: number | null;
      imageUrl?: string | null;
      url?: string | null;
      /** @description An unavailable item stands in no list */
      available?: boolean;
      /** @description Never recommend this. Only a request or a file that names this field changes it */
      hidden?: boolean;
      /** @description Items of one group are the same product in other sizes or colours. A list holds at most one of them */
      group?: components['schemas']['IdInput'] | null;
      attributes?: {
        [key: string]: string | number | boolean | string[] | null;
      } | null;
      /** @description When the item went on sale; otherwise when it was first stored */
      createdAt?: (string | number) | null;
      /** @description The price before a sale */
      listPrice?: number | null;
      /** @description Other ids of this item, such as SKUs. Each stands for it wherever an item id is accepted. The list replaces the stored one, but for those that a merge gave. Null removes all */
      aliases?: components['schemas']['IdInput'][] | null;
      /** @description Ignored, so that an item can be sent back as it was read */
      inferredCategory?: unknown;
    };
    /** @description The map, or why there is none yet */
    ItemMap: {
      /**
       * @description While it is `computing`, ask again in a few seconds
       * @enum {string}
       */
      status: 'ready' | 'computing' | 'no_model';
      modelVersion: number | null;
      /** @description How many items have factors */
      fittedItems: number;
      /** @description Up to 3,000 of them, best sellers first */
      items: components['schemas']['MapPoint'][];
    };
    /**
     * @example {
     *       "from": "P0003"
     *     }
     */
    ItemMergeInput: {
      from: components['schemas']['IdInput'];
    };
    /** @description Items in the order of their ids. A page of long texts ends early */
    ItemPage: {
      items: components['schemas']['Item'][];
      /** @description Null on the last page */
      nextCursor: string | null;
    };
    /** @description The rules that pick each item, and have not ended */
    ItemRules: {
      items: {
        itemId: string;
        rules: components['schemas']['RuleOnItem'][];
      }[];
    };
    Job: {
      /** @description Such as `training`, `import`, `sync`, `connect`, `statistics`, `map` or `expiry` */
      kind: string;
      /** @description Each kind counts from 1 */
      id: number;
      /** @enum {string} */
      status: 'running' | 'succeeded' | 'failed' | 'cancelled' | 'rejected';
      /** @enum {string} */
      trigger: 'command' | 'api' | 'schedule';
      /** Format: date-time */
      startedAt: string;
      finishedAt: string | null;
      /** @description What the job was asked to do */
      input: unknown;
      progress:
        | ({
            phase: string | null;
            /** @description From 0 to 1 */
            fraction: number | null;
          } & {
            [key: string]: unknown;
          })
        | null;
      result: unknown;
      /** @description A stable name for `reason` */
      code: string | null;
      /** @description Why the job did not succeed */
      reason: string | null;
    };
    /** @description Newest first */
    JobList: {
      jobs: components['schemas']['Job'][];
    };
    Key: {
      id: string;
      /** @enum {string} */
      role: 'admin' | 'storefront' | 'public';
      name: string;
      /** @description The key's first characters */
      prefix: string;
      origins: string[];
      rateLimit: number | null;
      /** Format: date-time */
      createdAt: string;
      revokedAt: string | null;
    };
    /** @description Oldest first */
    KeyList: {
      keys: components['schemas']['Key'][];
    };
    /** @description Against the control; 0.1 is a tenth more */
    Lift: {
      estimate: number;
      low: number;
      high: number;
    };
    ListItem: {
      itemId: string;
      /** @description Comparable only within one list and source */
      score: number;
      /**
       * @description How the item was found
       * @enum {string}
       */
      source: 'personal' | 'similar' | 'together' | 'content' | 'trending' | 'popular';
      /**
       * @description A rule put it here. Its `source` is then `popular`
       * @constant
       */
      pinned?: true;
      title: string | null;
      brand: string | null;
      categories: string[];
      price: number | null;
      /** @description The price before a sale */
      listPrice: number | null;
      /** @description The mean of its reviews */
      rating: number | null;
      ratingCount: number;
      /** @description Those of the names that were asked for which the item has */
      attributes: {
        [key: string]: string | number | boolean | string[];
      };
      imageUrl: string | null;
      url: string | null;
      /** @description The shopper's likely stars, or a stranger's. Null where the shop has no ratings */
      predictedRating: number | null;
      /** @description Up to three items of the history that added most to the score. A repeat purchase names itself */
      because: string[];
      /** @description In `buy-again`: when the user last bought it */
      lastBoughtAt?: string | null;
      /** @description In `buy-again`: when they will need it again. Null for what is not bought again */
      dueAt?: string | null;
    };
    MapPoint: {
      itemId: string;
      title: string | null;
      imageUrl: string | null;
      /** @description The broadest of its categories that tells items apart */
      category: string | null;
      /** @description From 0 to 1, as is `y`. Only nearness means anything */
      x: number;
      y: number;
    };
    Matrix: {
      count: number;
      /** @description `count` over the product of the users and the items that have any */
      density: number;
      perUser: components['schemas']['Spread'];
      perItem: components['schemas']['Spread'];
    };
    /**
     * @example {
     *       "from": "guest-5f2c"
     *     }
     */
    MergeInput: {
      from: components['schemas']['IdInput'];
    };
    /** @description The model */
    Model: {
      version: number;
      trainingId: number;
      /** Format: date-time */
      createdAt: string;
      active: boolean;
      /** @description It scored below a plain baseline, and has not been activated since */
      rejected: boolean;
      bytes: number;
      report: {
        /** @enum {string} */
        engine: 'local' | 'spark';
        seed: number;
        /** @description The size of the snapshot. An interaction is all that one user did with one item */
        data: {
          users: number;
          items: number;
          interactions: number;
        };
        /** @description How many items the factorisation knows */
        fittedItems?: number;
        settings: {
          rank: number;
          regularization: number;
          alpha: number;
          iterations: number;
          minUserCount: number;
          minItemCount: number;
          explicit: {
            rank: number;
            regularization: number;
            biasRegularization: number;
            iterations: number;
          } | null;
        };
        /** @enum {string} */
        ranker: 'learned' | 'preset' | 'none';
        /** @description NDCG@10 on held-out rows; `gain` is `blend` less `popular`. Null with too little data to judge */
        scores: {
          users: number;
          /** @description With its 95% interval */
          blend: {
            mean: number;
            low: number;
            high: number;
          };
          /** @description With its 95% interval */
          als: {
            mean: number;
            low: number;
            high: number;
          };
          /** @description With its 95% interval */
          popular: {
            mean: number;
            low: number;
            high: number;
          };
          /** @description With its 95% interval */
          gain: {
            mean: number;
            low: number;
            high: number;
          };
        } | null;
        /** @description NDCG@10 after a cut in time, beside a plain baseline, for each task that has enough cases */
        tasks?: {
          /** @description `next-order`, `next-new`, `cart`, `bought-together`, `next-click` or `similar` */
          task: string;
          /** @enum {string} */
          ranker: 'learned' | 'preset';
          /** @description The baseline scored higher than the ranker, and serves in its place */
          servesBaseline?: boolean;
          cases: number;
          /** @description With its 95% interval */
          served: {
            mean: number;
            low: number;
            high: number;
          };
          /** @description With its 95% interval */
          baseline: {
            mean: number;
            low: number;
            high: number;
          };
          /** @description With its 95% interval */
          gain: {
            mean: number;
            low: number;
            high: number;
          };
          /** @description In all the cases' top tens */
          distinctItems: number;
        }[];
        /** @description The settings that self-tuning tried. Empty when the run reused an earlier search */
        trials: (
          | {
              /** @constant */
              objective: 'implicit';
              settings: {
                rank: number;
                regularization: number;
                alpha: number;
                iterations: number;
              };
              ndcg: number;
            }
          | {
              /** @constant */
              objective: 'explicit';
              settings: {
                rank: number;
                regularization: number;
                biasRegularization: number;
                iterations: number;
              };
              rmse: number;
            }
        )[];
        /** @description The best of `trials` and its challengers, by NDCG@10 of the lists that they would serve */
        finalists?: {
          settings: {
            rank: number;
            regularization: number;
            alpha: number;
            iterations: number;
          };
          ndcg: number;
          chosen: boolean;
        }[];
      };
    };
    /** @description Newest first */
    ModelList: {
      models: components['schemas']['Model'][];
      /** @description What this server answers from: the active version, unless that is damaged */
      serving: number | null;
    };
    /** @description How many reviews and events were moved */
    Moved: {
      reviews: number;
      events: number;
    };
    NewAccountInput: {
      email: string;
      password: string;
      /**
       * @description An `owner` may do all that an admin key may. An `editor` steers the rows and reads reports
       * @enum {string}
       */
      role: 'owner' | 'editor';
    };
    /**
     * @example {
     *       "name": "is-trending-worth-it",
     *       "placement": "trending",
     *       "variants": [
     *         {
     *           "name": "no-row",
     *           "show": false
     *         },
     *         {
     *           "name": "row"
     *         }
     *       ]
     *     }
     */
    NewExperimentInput: {
      name: string;
      placement: string;
      /**
       * @description `revenue` for each shopper, the share of them with `orders`, or the share with `carts`
       * @enum {string}
       */
      goal?: 'revenue' | 'orders' | 'carts';
      /** @description The first is the control */
      variants: components['schemas']['NewVariantInput'][];
    };
    NewItemInput: {
      itemId: components['schemas']['IdInput'];
      title?: string | null;
      description?: string | null;
      /** @description A path, `Makeup > Nails`, counts under each of its levels */
      categories?: string[] | null;
      brand?: string | null;
      price?: number | null;
      imageUrl?: string | null;
      url?: string | null;
      /** @description An unavailable item stands in no list */
      available?: boolean;
      /** @description Never recommend this. Only a request or a file that names this field changes it */
      hidden?: boolean;
      /** @description Items of one group are the same product in other sizes or colours. A list holds at most one of them */
      group?: components['schemas']['IdInput'] | null;
      /** @description Such as colour, size, tags or region. Filters read them */
      attributes?: {
        [key: string]: string | number | boolean | string[] | null;
      } | null;
      /** @description When the item went on sale; otherwise when it was first stored */
      createdAt?: (string | number) | null;
      /** @description The price before a sale */
      listPrice?: number | null;
      /** @description Other ids of this item, such as SKUs. Each stands for it wherever an item id is accepted. The list replaces the stored one, but for those that a merge gave. Null removes all */
      aliases?: components['schemas']['IdInput'][] | null;
      /** @description Ignored, so that an item can be sent back as it was read */
      inferredCategory?: unknown;
    };
    /**
     * @example {
     *       "role": "public",
     *       "name": "product pages",
     *       "origins": [
     *         "https://shop.example"
     *       ]
     *     }
     */
    NewKeyInput: {
      /** @enum {string} */
      role: 'admin' | 'storefront' | 'public';
      /** @description What the key is for */
      name?: string;
      /** @description For a public key: the sites that may use it */
      origins?: string[];
      /** @description For a public key: requests a minute from one address; 600 unless given */
      rateLimit?: number;
    };
    /**
     * @example {
     *       "userId": "uc0aa3252",
     *       "currency": "EUR",
     *       "lines": [
     *         {
     *           "itemId": "P0001",
     *           "quantity": 2,
     *           "price": 19.9
     *         }
     *       ]
     *     }
     */
    NewOrderInput: {
      /** @description Without it, the order is a guest's */
      userId?: components['schemas']['IdInput'] | null;
      /** @description Of the browser that placed it, so that its clicks get their credit */
      visitorId?: components['schemas']['IdInput'] | null;
      timestamp?: (string | number) | null;
      /** @description A copy that is older than the stored one changes nothing */
      updatedAt?: (string | number) | null;
      status?: ('paid' | 'unpaid' | 'cancelled' | 'refunded') | null;
      currency?: string | null;
      /** @description A test order is stored, but is no purchase */
      test?: boolean | null;
      /** @description A subscription's renewal is a purchase that no row gets credit for */
      renewal?: boolean | null;
      lines: components['schemas']['NewOrderLineInput'][];
      /** @description Ignored, so that an order can be sent back as it was read */
      orderId?: unknown;
      /** @description Ignored too */
      total?: unknown;
    };
    NewOrderLineInput: {
      itemId: components['schemas']['IdInput'];
      quantity?: number | null;
      price?: (number | string) | null;
      /** @description Credits the line to that list, if the list held the item */
      recommendationId?: (components['schemas']['IdInput'] | string) | null;
    };
    /**
     * @example {
     *       "list": "similar",
     *       "title": "A step up",
     *       "limit": 8,
     *       "minItems": 3,
     *       "filter": "price > item.price"
     *     }
     */
    NewPlacementInput: {
      /**
       * @description `for-you`: Picked for the customer; `hybrid`: From the customer's favourite categories; `similar`: Similar products; `bought-together`: Bought together; `cart`: Completes the cart; `buy-again`: Buy again; `recently-viewed`: Recently viewed; `trending`: Trending; `best-sellers`: Best sellers; `new`: New arrivals
       * @enum {string}
       */
      list:
        | 'for-you'
        | 'hybrid'
        | 'similar'
        | 'bought-together'
        | 'cart'
        | 'buy-again'
        | 'recently-viewed'
        | 'trending'
        | 'best-sellers'
        | 'new';
      title?: string;
      /** @description How many items; 10 unless given */
      limit?: number;
      /** @description A row with fewer is empty */
      minItems?: number;
      /** @description Only items that pass this, such as `color = "red" AND price < 50` */
      filter?: string;
      /** @description From 0 (by score alone) to 1 (as varied as can be) */
      diversity?: number;
      /** @description Fill the list with other items where its own evidence ends. On unless turned off */
      fallback?: boolean;
      /** @description Let what was bought, or seen in this visit, come back. The shop's setting, unless given */
      repeat?: boolean;
      /** @description For `buy-again`: only what is due now */
      due?: boolean;
      /** @description The share of the places that new items, which have no sales yet, may take */
      newItemShare?: number;
      /**
       * @description Makes a row about an item into one about that item of the shopper's. `{item}` in the title is its title
       * @enum {string}
       */
      about?: 'last-viewed' | 'last-bought';
      /** @description False for a row that is always empty */
      show?: boolean;
      /** @description Ignored, so that it can be sent back as it was read */
      name?: unknown;
    };
    /**
     * @example {
     *       "action": "pin",
     *       "items": [
     *         "P0002"
     *       ],
     *       "position": 2,
     *       "when": {
     *         "placements": [
     *           "similar"
     *         ]
     *       }
     *     }
     */
    NewRuleInput: {
      /** @enum {string} */
      action: 'pin' | 'boost' | 'bury' | 'hide';
      /** @description Picks the items, in place of `items`. A pin takes one: the best that passes */
      filter?: string;
      /** @description For a pin: from 1, which it is unless given */
      position?: number;
      /** @description For a boost: 0.5 unless given */
      strength?: number;
      items?: components['schemas']['IdInput'][];
      /** @description Without `placements`, the rule holds for every list */
      when?: {
        placements?: string[];
        /** @description A filter that the page's item must pass */
        item?: string;
        /** @description A time */
        from?: string | number;
        /** @description The first moment without the rule */
        until?: string | number;
      };
      /** @description Ignored, so that it can be sent back as it was read */
      name?: unknown;
    };
    /** @description Its other fields override those of the placement */
    NewVariantInput: {
      name: string;
      /** @description Its share of the shoppers, against the others; 1 unless given */
      weight?: number;
      /**
       * @description `for-you`: Picked for the customer; `hybrid`: From the customer's favourite categories; `similar`: Similar products; `bought-together`: Bought together; `cart`: Completes the cart; `buy-again`: Buy again; `recently-viewed`: Recently viewed; `trending`: Trending; `best-sellers`: Best sellers; `new`: New arrivals
       * @enum {string}
       */
      list?:
        | 'for-you'
        | 'hybrid'
        | 'similar'
        | 'bought-together'
        | 'cart'
        | 'buy-again'
        | 'recently-viewed'
        | 'trending'
        | 'best-sellers'
        | 'new';
      title?: string;
      /** @description How many items; 10 unless given */
      limit?: number;
      /** @description A row with fewer is empty */
      minItems?: number;
      /** @description Only items that pass this, such as `color = "red" AND price < 50` */
      filter?: string;
      /** @description From 0 (by score alone) to 1 (as varied as can be) */
      diversity?: number;
      /** @description Fill the list with other items where its own evidence ends. On unless turned off */
      fallback?: boolean;
      /** @description Let what was bought, or seen in this visit, come back. The shop's setting, unless given */
      repeat?: boolean;
      /** @description For `buy-again`: only what is due now */
      due?: boolean;
      /** @description The share of the places that new items, which have no sales yet, may take */
      newItemShare?: number;
      /**
       * @description Makes a row about an item into one about that item of the shopper's. `{item}` in the title is its title
       * @enum {string}
       */
      about?: 'last-viewed' | 'last-bought';
      /** @description False for a row that is always empty */
      show?: boolean;
      /** @description The placement's fields that go back to their defaults */
      reset?: (
        | 'title'
        | 'limit'
        | 'minItems'
        | 'filter'
        | 'diversity'
        | 'fallback'
        | 'repeat'
        | 'due'
        | 'newItemShare'
        | 'about'
        | 'show'
      )[];
    };
    /** @description The order as it is stored */
    Order: {
      orderId: string;
      userId: string | null;
      /** @description Null where an imported file gave none */
      timestamp: string | null;
      updatedAt: string | null;
      /**
       * @description Only a paid order's lines are purchases. A partly refunded one is `paid`
       * @enum {string}
       */
      status: 'paid' | 'unpaid' | 'cancelled' | 'refunded';
      currency: string | null;
      /** @description Only where it is true */
      test?: boolean;
      /** @description Only where it is true */
      renewal?: boolean;
      lines: components['schemas']['OrderLine'][];
      /** @description The exact sum of the lines that have a price */
      total: number | null;
    };
    OrderLine: {
      itemId: string;
      quantity: number;
      price: number | null;
      /** @description Of the list that the line is credited to */
      recommendationId?: string;
    };
    /** @description In the order asked for */
    Page: {
      rows: components['schemas']['Row'][];
      /** @description With an `itemId`: the address of that item's own page */
      itemUrl?: string | null;
    };
    PageLayout: {
      placements: string[];
      /** @enum {string} */
      about: 'item' | 'cart' | 'nothing';
      pages: number;
    };
    /** @description The most used first */
    PageLayouts: {
      layouts: components['schemas']['PageLayout'][];
    };
    /**
     * @example {
     *       "placements": [
     *         "similar",
     *         "bought-together"
     *       ],
     *       "itemId": "P0001"
     *     }
     */
    PageRequestInput: {
      placements: string[];
      /** @description The item that the page is about */
      itemId?: components['schemas']['IdInput'] | null;
      /** @description Adds what is stored about this user */
      userId?: components['schemas']['IdInput'] | null;
      /** @description A random id that a browser keeps. Beside a token, or a `userId` under a secret key, it is merged into that user */
      visitorId?: components['schemas']['IdInput'] | null;
      /** @description Oldest first. It is not stored */
      history?: components['schemas']['HistoryEntryInput'][];
      /** @description Only items in one of these categories, in any letter case */
      category?: string[];
      /** @description Only items of one of these brands, in any letter case */
      brand?: string[];
      /** @description Only items that have a price, and cost at least this */
      minPrice?: number;
      /** @description Only items that have a price, and cost at most this */
      maxPrice?: number;
      /** @description Items to leave out */
      exclude?: components['schemas']['IdInput'][];
      /** @description For every row, beside its placement's own */
      filter?: string;
      /** @description From 0 (by score alone) to 1 (as varied as can be) */
      diversity?: number;
      /** @description Fill the list with other items where its own evidence ends. On unless turned off */
      fallback?: boolean;
      /** @description False leaves `because` empty, and the reply comes sooner */
      explain?: boolean;
      /** @description False leaves `predictedRating` null, and the reply comes sooner */
      predict?: boolean;
      /** @description The attributes to give back with each item. A public key gets no private one */
      attributes?: string[];
      /** @description The items in the shopper's cart */
      cart?: components['schemas']['IdInput'][];
    };
    /**
     * @example {
     *       "pairs": [
     *         {
     *           "userId": "uc0aa3252",
     *           "itemId": "P0002"
     *         }
     *       ]
     *     }
     */
    PairBatchInput: {
      pairs: components['schemas']['PairInput'][];
    };
    PairInput: {
      userId: components['schemas']['IdInput'];
      itemId: components['schemas']['IdInput'];
    };
    /** @description What the plug-in stores. The server now loads the shop */
    Paired: {
      serverUrl: string;
      publicKey: string;
      shopperSecret: string;
    };
    /** @description To paste into the plug-in. It works once */
    PairingCode: {
      code: string;
      /** Format: date-time */
      expiresAt: string;
    };
    PairingInput: {
      /** @description What follows the `#` */
      code: string;
      shopUrl: string;
      consumerKey: string;
      consumerSecret: string;
    };
    PasswordChangeInput: {
      password: string;
      newPassword: string;
    };
    /** @description The placement */
    Placement: {
      name: string;
      /**
       * @description `for-you`: Picked for the customer; `hybrid`: From the customer's favourite categories; `similar`: Similar products; `bought-together`: Bought together; `cart`: Completes the cart; `buy-again`: Buy again; `recently-viewed`: Recently viewed; `trending`: Trending; `best-sellers`: Best sellers; `new`: New arrivals
       * @enum {string}
       */
      list:
        | 'for-you'
        | 'hybrid'
        | 'similar'
        | 'bought-together'
        | 'cart'
        | 'buy-again'
        | 'recently-viewed'
        | 'trending'
        | 'best-sellers'
        | 'new';
      title?: string;
      /** @description How many items; 10 unless given */
      limit?: number;
      /** @description A row with fewer is empty */
      minItems?: number;
      /** @description Only items that pass this, such as `color = "red" AND price < 50` */
      filter?: string;
      /** @description From 0 (by score alone) to 1 (as varied as can be) */
      diversity?: number;
      /** @description Fill the list with other items where its own evidence ends. On unless turned off */
      fallback?: boolean;
      /** @description Let what was bought, or seen in this visit, come back. The shop's setting, unless given */
      repeat?: boolean;
      /** @description For `buy-again`: only what is due now */
      due?: boolean;
      /** @description The share of the places that new items, which have no sales yet, may take */
      newItemShare?: number;
      /**
       * @description Makes a row about an item into one about that item of the shopper's. `{item}` in the title is its title
       * @enum {string}
       */
      about?: 'last-viewed' | 'last-bought';
      /** @description False for a row that is always empty */
      show?: boolean;
    };
    /** @description By name */
    PlacementList: {
      placements: components['schemas']['Placement'][];
    };
    PlacementRevenue: {
      placement: string;
      /** @description Of the whole placement: each of its currencies repeats it */
      lists: number;
      /** @description Of the whole placement too */
      clicks: number;
      /** @description Null for purchases that name none, and where nothing was sold */
      currency: string | null;
      /** @description With a line that is credited to a click */
      orders: number;
      /** @description Of those lines */
      revenue: number;
    };
    PluginRequestInput: {
      shopUrl: string;
      publicKey: string;
      /** @description Unix seconds */
      time: number;
    };
    /** @description How the connection stands, as the server sees it */
    PluginStanding: {
      /** @enum {string} */
      status: 'connected' | 'loading' | 'failed' | 'not-connected';
      problems: {
        /** @enum {string} */
        code: 'wrong_key' | 'other_shop' | 'not_connected' | 'sync_failed';
        detail: string;
      }[];
    };
    Prediction: {
      userId: string;
      itemId: string;
      /** @description Null before the first training, and where the shop has no ratings */
      rating: number | null;
    };
    /** @description In the order asked for */
    Predictions: {
      predictions: components['schemas']['Prediction'][];
    };
    /** @description The row, and what the rules did to it */
    Preview: {
      items: components['schemas']['PreviewedItem'][];
      /** @description What the row would hold without rules, and does not */
      removed: components['schemas']['PreviewedItem'][];
      /** @description There are fewer items than `minItems`, so a page would get an empty row */
      tooShort: boolean;
      /** @description What becomes of each item that `draft` pins */
      pins: components['schemas']['PreviewedPin'][];
      /** @description The whole page, as a shopper gets it */
      rows: components['schemas']['PreviewedRow'][];
    };
    /**
     * @example {
     *       "placement": "similar",
     *       "itemId": "P0001",
     *       "draft": {
     *         "name": "spring-offer",
     *         "rule": {
     *           "action": "pin",
     *           "items": [
     *             "P0002"
     *           ],
     *           "position": 2
     *         }
     *       }
     *     }
     */
    PreviewRequestInput: {
      placement: string;
      /** @description Stands in for the stored placement, which need not exist */
      definition?: components['schemas']['NewPlacementInput'];
      /** @description A rule that joins the stored ones, in place of any of its name */
      draft?: {
        name: string;
        rule: components['schemas']['NewRuleInput'];
      };
      /** @description The rows of the page that `placement` stands on. It comes last, unless it is among them */
      placements?: string[];
      /** @description The item that the page is about */
      itemId?: components['schemas']['IdInput'] | null;
      /** @description Adds what is stored about this user */
      userId?: components['schemas']['IdInput'] | null;
      /** @description Oldest first. It is not stored */
      history?: components['schemas']['HistoryEntryInput'][];
      /** @description Only items in one of these categories, in any letter case */
      category?: string[];
      /** @description Only items of one of these brands, in any letter case */
      brand?: string[];
      /** @description Only items that have a price, and cost at least this */
      minPrice?: number;
      /** @description Only items that have a price, and cost at most this */
      maxPrice?: number;
      /** @description Items to leave out */
      exclude?: components['schemas']['IdInput'][];
      /** @description For every row, beside its placement's own */
      filter?: string;
      /** @description From 0 (by score alone) to 1 (as varied as can be) */
      diversity?: number;
      /** @description Fill the list with other items where its own evidence ends. On unless turned off */
      fallback?: boolean;
      /** @description False leaves `because` empty, and the reply comes sooner */
      explain?: boolean;
      /** @description False leaves `predictedRating` null, and the reply comes sooner */
      predict?: boolean;
      /** @description The attributes to give back with each item. A public key gets no private one */
      attributes?: string[];
      /** @description The items in the shopper's cart */
      cart?: components['schemas']['IdInput'][];
    };
    PreviewedFile: {
      file: string;
      /** @description The layout, such as `shopify-orders` */
      format: string;
      /** @description Such as `CSV` or `JSON Lines` */
      syntax: string;
      /** @enum {string} */
      kind: 'reviews' | 'events' | 'items' | 'ids';
      /** @description The sum of the next four */
      rows: number;
      /** @description Rows that added or changed something */
      imported: number;
      /** @description Rows that changed nothing, and variants folded into their product */
      duplicates: number;
      /** @description Rows with a fault */
      rejected: number;
      /**
       * @description Sound rows that are no purchase, product or review, such as fees
       * @default 0
       */
      leftOut: number;
      reasons: {
        reason: string;
        count: number;
        firstLine: number;
      }[];
      /** @default [] */
      leftOutReasons: {
        reason: string;
        count: number;
        firstLine: number;
      }[];
      warnings: string[];
      /** @description For each field, the column that it was read from */
      columns: {
        [key: string]: string;
      };
      unreadColumns: string[];
      /** @description What was decided by a word or a name. Absent from older imports */
      guesses?: {
        /** @enum {string} */
        about: 'fee' | 'status' | 'event' | 'price';
        /** @description A line's name, a status, an event's word, or the column that gave prices */
        value: string;
        /** @description Such as `fee`, `cancelled`, `view` or `price` */
        takenAs: string;
        /** @description Whether its rows were left out */
        leftOut: boolean;
        rows: number;
        /** @description The parameter that decides otherwise, such as `notFees` */
        override: string;
      }[];
      /** @description With `replace`, on the last catalogue: the items that became unavailable */
      retired?: number;
      /** @description Each column, with the field that it is read as and its first values */
      headers: {
        name: string;
        field: string | null;
        examples: string[];
      }[];
      questions: components['schemas']['ImportQuestion'][];
      /** @description Why it cannot be imported as it is */
      problem: {
        code: string;
        reason: string;
      } | null;
      /** @description As they would be stored */
      firstRows: {
        [key: string]: unknown;
      }[];
      /** @description Only its start was read, and the counts are of that */
      isPartial: boolean;
      effects: {
        newItems: number;
        /** @description Stored items that the file describes anew */
        replacedItems: number;
        newOrders: number;
        /** @description Stored orders that the file has too */
        replacedOrders: number;
        /** @description Stored lines of those orders that would go, since the file lacks them */
        lostLines: number;
      } | null;
    };
    PreviewedItem: {
      itemId: string;
      title: string | null;
      price: number | null;
      imageUrl: string | null;
      /** @description Its place without rules, from 1. Null beyond the first 200 */
      from: number | null;
      /** @description Null where it only made way for others, or did not move */
      rule: {
        name: string;
        /** @enum {string} */
        action: 'pin' | 'boost' | 'bury' | 'hide';
      } | null;
    };
    PreviewedPin: {
      itemId: string;
      title: string | null;
      price: number | null;
      imageUrl: string | null;
      /** @description Where it stands, from 1 */
      place: number | null;
      /** @description Why it can never stand in this row */
      fault: ('unavailable' | 'hidden' | 'filtered' | 'past-end' | 'states-fact' | 'switched-off') | null;
    };
    PreviewedRow: {
      placement: string;
      title: string | null;
      items: {
        itemId: string;
        title: string | null;
        price: number | null;
        imageUrl: string | null;
      }[];
    };
    /** @description An error, by RFC 9457 */
    Problem: {
      type: string;
      title: string;
      status: number;
      /** @description Stable: match on this */
      code: string;
      /** @description The cause and the remedy, for people */
      detail: string;
      /** @description The field at fault, such as `reviews[2].rating` */
      path?: string;
      /** @description The first twenty fields at fault */
      errors?: {
        /** @description The field at fault, such as `reviews[2].rating` */
        path: string;
        detail: string;
      }[];
      /** @description With `training_in_progress`: the run in progress */
      trainingId?: number;
      /** @description With `invalid_filter`: the character at fault, counted from 1 */
      position?: number;
    };
    /** @description Every route can be served, with or without a model */
    Ready: {
      /** @constant */
      status: 'ready';
      modelVersion: number | null;
    };
    /** @description The items, best first */
    RecommendationList: {
      /** @description Send it with the events that this list leads to */
      recommendationId: string;
      /** @description Null before the first training */
      modelVersion: number | null;
      items: components['schemas']['ListItem'][];
      /** @description For `hybrid`: the favourite categories */
      categories?: string[];
      /** @description Null on the last page */
      nextCursor: string | null;
    };
    /**
     * @example {
     *       "items": [
     *         "P0001",
     *         "P0002"
     *       ],
     *       "userId": "uc0aa3252"
     *     }
     */
    RerankRequestInput: {
      /** @description In your own order, such as a search's */
      items: components['schemas']['IdInput'][];
      /** @description Adds what is stored about this user */
      userId?: components['schemas']['IdInput'] | null;
      /** @description A random id that a browser keeps. Beside a token, or a `userId` under a secret key, it is merged into that user */
      visitorId?: components['schemas']['IdInput'] | null;
      /** @description Oldest first. It is not stored */
      history?: components['schemas']['HistoryEntryInput'][];
      /** @description 0 keeps the given order, and 1 ignores it; 0.35 unless given */
      strength?: number;
    };
    /** @description Every id that was given, in the new order */
    Reranked: {
      items: {
        itemId: string;
      }[];
    };
    /** @description What the lists earned */
    Revenue: {
      placements: components['schemas']['PlacementRevenue'][];
      days: components['schemas']['DayRevenue'][];
      /** @description One for each currency, the most used first */
      totals: components['schemas']['RevenueTotal'][];
      /** @description This is the demo shop, whose shoppers are made up */
      generated: boolean;
    };
    RevenueTotal: {
      /** @description Null for purchases that name none, and where nothing was sold */
      currency: string | null;
      /** @description With a line that is credited to a click */
      orders: number;
      /** @description Of those lines */
      revenue: number;
      shopOrders: number;
      /** @description Of all paid orders */
      shopRevenue: number;
    };
    /**
     * @example {
     *       "reviews": [
     *         {
     *           "userId": "uc0aa3252",
     *           "itemId": "P0001",
     *           "rating": 5,
     *           "title": "Just what I wanted"
     *         }
     *       ]
     *     }
     */
    ReviewBatchInput: {
      reviews: components['schemas']['ReviewInput'][];
    };
    ReviewInput: {
      userId: components['schemas']['IdInput'];
      itemId: components['schemas']['IdInput'];
      rating: number;
      timestamp?: (string | number) | null;
      title?: string | null;
      text?: string | null;
      helpfulVotes?: number | null;
      totalVotes?: number | null;
      /** @description The reviewer bought the item here */
      verified?: boolean | null;
    };
    Row: {
      placement: string;
      title: string | null;
      recommendationId: string;
      /** @description For a placement with `about`: the shopper's item */
      about?: {
        itemId: string;
        title: string | null;
      };
      /** @description The shopper's, while an experiment runs */
      variant?: string;
      items: components['schemas']['RowItem'][];
    };
    RowItem: {
      itemId: string;
      /** @description Comparable only within one list and source */
      score: number;
      /**
       * @description How the item was found
       * @enum {string}
       */
      source: 'personal' | 'similar' | 'together' | 'content' | 'trending' | 'popular' | 'new' | 'viewed' | 'pinned';
      /** @constant */
      pinned?: true;
      title: string | null;
      brand: string | null;
      categories: string[];
      price: number | null;
      /** @description The price before a sale */
      listPrice: number | null;
      /** @description The mean of its reviews */
      rating: number | null;
      ratingCount: number;
      /** @description Those of the names that were asked for which the item has */
      attributes: {
        [key: string]: string | number | boolean | string[];
      };
      imageUrl: string | null;
      url: string | null;
      /** @description The shopper's likely stars, or a stranger's. Null where the shop has no ratings */
      predictedRating: number | null;
      /** @description Up to three items of the history that added most to the score. A repeat purchase names itself */
      because: string[];
      /** @description In `buy-again`: when the user last bought it */
      lastBoughtAt?: string | null;
      /** @description In `buy-again`: when they will need it again. Null for what is not bought again */
      dueAt?: string | null;
    };
    /** @description The rule */
    Rule: {
      name: string;
      /** @enum {string} */
      action: 'pin' | 'boost' | 'bury' | 'hide';
      /** @description Picks the items, in place of `items`. A pin takes one: the best that passes */
      filter?: string;
      /** @description For a pin: from 1, which it is unless given */
      position?: number;
      /** @description For a boost: 0.5 unless given */
      strength?: number;
      items?: string[];
      when?: {
        placements?: string[];
        /** @description A filter that the page's item must pass */
        item?: string;
        /** Format: date-time */
        from?: string;
        /** Format: date-time */
        until?: string;
      };
    };
    /** @description By name */
    RuleList: {
      rules: components['schemas']['Rule'][];
    };
    RuleOnItem: {
      name: string;
      /** @enum {string} */
      action: 'pin' | 'boost' | 'bury' | 'hide';
      /** @description It has not begun */
      scheduled: boolean;
      /** @description Why a pin stands in none of its rows */
      fault: ('unavailable' | 'hidden' | 'filtered' | 'past-end' | 'states-fact' | 'switched-off') | null;
    };
    /**
     * @example {
     *       "serverUrl": "https://recs.shop.example"
     *     }
     */
    ServerAddressInput: {
      /** @description Where the shop and its visitors reach this server */
      serverUrl: string;
    };
    /** @description Who is signed in */
    Session: {
      /** @description Null where nobody is signed in */
      account: components['schemas']['Account'] | null;
      /** @description Whether the server has any account */
      claimed: boolean;
    };
    /**
     * @example {
     *       "newItemShare": 0.2
     *     }
     */
    SettingChangesInput: {
      [key: string]: string | number | boolean | string[] | null;
    };
    /** @description Every setting, by its variable’s name in camel case and without the prefix */
    Settings: {
      settings: {
        [key: string]: {
          /** @description Null where there is none, and always for a secret */
          value: unknown;
          /** @enum {string} */
          source: 'default' | 'stored' | 'environment';
          secret: boolean;
        };
      };
      /** @description The settings that `PATCH` takes, unless the environment gives them */
      storable: {
        name: string;
        group: string;
        label: string;
      }[];
    };
    /** @description Liquid, to paste into the theme */
    Snippet: {
      snippet: string;
    };
    Spread: {
      /** @description The users, or the items, that have at least one */
      count: number;
      mean: number;
      /** @description The sample standard deviation; 0 for a count of one */
      deviation: number;
      minimum: number;
      median: number;
      maximum: number;
      /** @description `count` of them have exactly `value` */
      histogram: {
        value: number;
        count: number;
      }[];
    };
    /** @description It has begun */
    StartedImport: {
      id: number;
      /** @enum {string} */
      status: 'running' | 'succeeded' | 'failed';
    };
    /** @description It has begun */
    StartedTraining: {
      id: number;
      /** @enum {string} */
      status: 'running' | 'succeeded' | 'failed' | 'cancelled' | 'rejected';
    };
    /** @description The figures */
    Statistics: {
      users: number;
      /** @description Without the removed ones */
      items: number;
      reviews: number;
      events: number;
      /**
       * Format: date-time
       * @description Now; or, above two million rows, when the profile was computed
       */
      countedAt: string;
      /** @description Null until a large shop's first one is ready */
      profile: components['schemas']['DataProfile'] | null;
      /** @description A newer profile is being computed: ask again in a few seconds */
      refreshing: boolean;
      /** @description A recent attempt at one failed, and the log says why. `refresh` tries again */
      refreshFailed: boolean;
      /** @description By day, kind of list and model */
      attribution: components['schemas']['Attribution'][];
      /** @description `ALSOBOUGHT_KEEP_VIEWS_DAYS`. Null where this server keeps views for ever */
      keepViewsDays: number | null;
      /** @description Null where this server runs no schedule */
      nextTrainingAt: string | null;
    };
    /**
     * @example {
     *       "adopt": "row"
     *     }
     */
    StopExperimentInput: {
      /** @description The variant whose fields the placement takes on */
      adopt?: string | null;
    };
    StoredEvent: {
      itemId: string;
      itemTitle: string | null;
      /** @description Null where an imported file gave none */
      timestamp: string | null;
      /** @enum {string} */
      type: 'view' | 'cart' | 'purchase' | 'dismiss';
      orderId: string | null;
      eventId: string | null;
      recommendationId: string | null;
      quantity: number | null;
      price: number | null;
    };
    StoredReview: {
      itemId: string;
      itemTitle: string | null;
      /** @description Null where an imported file gave none */
      timestamp: string | null;
      rating: number;
      title: string | null;
      text: string | null;
      helpfulVotes: number | null;
      totalVotes: number | null;
      verified: boolean | null;
    };
    /** @description The run */
    Training: {
      id: number;
      /** @enum {string} */
      status: 'running' | 'succeeded' | 'failed' | 'cancelled' | 'rejected';
      /** @enum {string} */
      trigger: 'command' | 'api' | 'schedule';
      /** Format: date-time */
      startedAt: string;
      finishedAt: string | null;
      /** @description The phase in hand, or the one in which the run stopped */
      phase: string | null;
      /** @description Of the whole run, from 0 to 1 */
      progress: number;
      /** @description By phase. `als` is the final implicit fit */
      seconds: {
        [key: string]: number;
      };
      /** @description A stable name for `reason`, such as `no_data` or `out_of_memory` */
      code: string | null;
      /** @description Why the run did not succeed */
      reason: string | null;
      warnings: string[];
      /** @description The model that the run made */
      version: number | null;
      report: {
        /** @enum {string} */
        engine: 'local' | 'spark';
        seed: number;
        /** @description The size of the snapshot. An interaction is all that one user did with one item */
        data: {
          users: number;
          items: number;
          interactions: number;
        };
        /** @description How many items the factorisation knows */
        fittedItems?: number;
        settings: {
          rank: number;
          regularization: number;
          alpha: number;
          iterations: number;
          minUserCount: number;
          minItemCount: number;
          explicit: {
            rank: number;
            regularization: number;
            biasRegularization: number;
            iterations: number;
          } | null;
        };
        /** @enum {string} */
        ranker: 'learned' | 'preset' | 'none';
        /** @description NDCG@10 on held-out rows; `gain` is `blend` less `popular`. Null with too little data to judge */
        scores: {
          users: number;
          /** @description With its 95% interval */
          blend: {
            mean: number;
            low: number;
            high: number;
          };
          /** @description With its 95% interval */
          als: {
            mean: number;
            low: number;
            high: number;
          };
          /** @description With its 95% interval */
          popular: {
            mean: number;
            low: number;
            high: number;
          };
          /** @description With its 95% interval */
          gain: {
            mean: number;
            low: number;
            high: number;
          };
        } | null;
        /** @description NDCG@10 after a cut in time, beside a plain baseline, for each task that has enough cases */
        tasks?: {
          /** @description `next-order`, `next-new`, `cart`, `bought-together`, `next-click` or `similar` */
          task: string;
          /** @enum {string} */
          ranker: 'learned' | 'preset';
          /** @description The baseline scored higher than the ranker, and serves in its place */
          servesBaseline?: boolean;
          cases: number;
          /** @description With its 95% interval */
          served: {
            mean: number;
            low: number;
            high: number;
          };
          /** @description With its 95% interval */
          baseline: {
            mean: number;
            low: number;
            high: number;
          };
          /** @description With its 95% interval */
          gain: {
            mean: number;
            low: number;
            high: number;
          };
          /** @description In all the cases' top tens */
          distinctItems: number;
        }[];
        /** @description The settings that self-tuning tried. Empty when the run reused an earlier search */
        trials: (
          | {
              /** @constant */
              objective: 'implicit';
              settings: {
                rank: number;
                regularization: number;
                alpha: number;
                iterations: number;
              };
              ndcg: number;
            }
          | {
              /** @constant */
              objective: 'explicit';
              settings: {
                rank: number;
                regularization: number;
                biasRegularization: number;
                iterations: number;
              };
              rmse: number;
            }
        )[];
        /** @description The best of `trials` and its challengers, by NDCG@10 of the lists that they would serve */
        finalists?: {
          settings: {
            rank: number;
            regularization: number;
            alpha: number;
            iterations: number;
          };
          ndcg: number;
          chosen: boolean;
        }[];
      } | null;
    };
    /** @description Newest first */
    TrainingList: {
      trainings: components['schemas']['Training'][];
      /** @description The next scheduled run; null where this server runs no schedule */
      nextAt: string | null;
    };
    /** @example {} */
    TrainingSettingsInput: {
      /** @description Factors for each item */
      rank?: number;
      /** @description λ of the implicit fit */
      regularization?: number;
      /** @description The confidence in an interaction is α times its weight */
      alpha?: number;
      /** @description Sweeps of the implicit fit */
      iterations?: number;
      /** @description Users with fewer interactions are left out of the fit, and still served */
      minUserCount?: number;
      /** @description Items with fewer interactions are left out of the fit, and still served */
      minItemCount?: number;
      /** @description The interest that a view shows */
      viewWeight?: number;
      /** @description The interest that a cart event shows */
      cartWeight?: number;
      /** @description The interest that a purchase shows */
      purchaseWeight?: number;
      /** @description The interest that one to five stars show */
      starWeights?: number[];
      /** @description Multiplies the weight of a review of a verified purchase */
      verifiedWeight?: number;
      /** @description The same data and seed give the same factors */
      seed?: number;
      /** @description Worker threads */
      threads?: number;
      /**
       * @description HNSW indexes or exact scans; auto goes by the number of items
       * @enum {string}
       */
      index?: 'auto' | 'hnsw' | 'exact';
      /**
       * @description What fits the factorisations
       * @enum {string}
       */
      engine?: 'local' | 'spark';
      /** @description Search for settings again, and replace the saved ones */
      retune?: boolean;
    };
    /** @description What the filter matches now */
    TriedFilter: {
      matching: number;
      /** @description The items that lists can show */
      of: number;
      /** @description The most popular of those that match */
      example: {
        itemId: string;
        title: string | null;
        price: number | null;
        imageUrl: string | null;
      } | null;
      /** @description The names that no item has */
      unknown: {
        /** @description Null where `name` is a field; otherwise the field that it is a value of */
        field: string | null;
        name: string;
        suggestion: string | null;
      }[];
    };
    TuningGrid: {
      /** @enum {string} */
      objective: 'implicit' | 'explicit';
      /** Format: date-time */
      createdAt: string;
      /** @description Such as NDCG@10 (higher is better) or RMSE (lower is better), on validation rows */
      metric: string;
      /** @description Whether the winner was saved for later trainings */
      applied: boolean;
      /** @description Best first */
      trials: {
        settings: {
          rank: number;
          regularization: number;
          /** @description For the implicit objective */
          alpha?: number;
          /** @description For the explicit objective */
          biasRegularization?: number;
          iterations: number;
          minUserCount: number;
          minItemCount: number;
        };
        /** @description With its 95% interval */
        score: {
          mean: number;
          low: number;
          high: number;
        };
        seconds: number;
      }[];
    };
    /** @description Newest first */
    TuningGridList: {
      grids: components['schemas']['TuningGrid'][];
    };
    /** @description What was removed */
    UndoneImport: {
      files: string[];
      orders: number;
      /** @description With the lines of orders */
      events: number;
      reviews: number;
      /** @description What could not be brought back */
      warnings: string[];
    };
    UnreadableFile: {
      file: string;
      /** @description Each column, with the field that it is read as and its first values */
      headers: {
        name: string;
        field: string | null;
        examples: string[];
      }[];
      questions: components['schemas']['ImportQuestion'][];
      /** @description Why it cannot be imported as it is */
      problem: {
        code: string;
        reason: string;
      } | null;
    };
    /** @description The next `limit` reviews and events together, newest first */
    UserPage: {
      userId: string;
      /** @description On all pages */
      reviewCount: number;
      /** @description On all pages */
      eventCount: number;
      /** @description The ids of the newest 1000 orders, paid or not */
      orders: string[];
      /** @description The hashes of the e-mail addresses that they gave the shop */
      addressIds: string[];
      /** @description The ids that were merged into this user, up to 1000 */
      formerIds: string[];
      /** @description The variant that the user was shown in each */
      experiments: {
        name: string;
        variant: string;
        /** Format: date-time */
        seenAt: string;
      }[];
      reviews: components['schemas']['StoredReview'][];
      events: components['schemas']['StoredEvent'][];
      /** @description Null on the last page */
      nextCursor: string | null;
    };
    /** @description Users who have a history, other ones each time */
    UserSample: {
      users: {
        userId: string;
        reviews: number;
        events: number;
      }[];
    };
    /**
     * @example {
     *       "name": "uc0aa3252"
     *     }
     */
    UserSearchInput: {
      name: components['schemas']['IdInput'];
    };
    Variant: {
      name: string;
      weight: number;
      /**
       * @description `for-you`: Picked for the customer; `hybrid`: From the customer's favourite categories; `similar`: Similar products; `bought-together`: Bought together; `cart`: Completes the cart; `buy-again`: Buy again; `recently-viewed`: Recently viewed; `trending`: Trending; `best-sellers`: Best sellers; `new`: New arrivals
       * @enum {string}
       */
      list?:
        | 'for-you'
        | 'hybrid'
        | 'similar'
        | 'bought-together'
        | 'cart'
        | 'buy-again'
        | 'recently-viewed'
        | 'trending'
        | 'best-sellers'
        | 'new';
      title?: string;
      /** @description How many items; 10 unless given */
      limit?: number;
      /** @description A row with fewer is empty */
      minItems?: number;
      /** @description Only items that pass this, such as `color = "red" AND price < 50` */
      filter?: string;
      /** @description From 0 (by score alone) to 1 (as varied as can be) */
      diversity?: number;
      /** @description Fill the list with other items where its own evidence ends. On unless turned off */
      fallback?: boolean;
      /** @description Let what was bought, or seen in this visit, come back. The shop's setting, unless given */
      repeat?: boolean;
      /** @description For `buy-again`: only what is due now */
      due?: boolean;
      /** @description The share of the places that new items, which have no sales yet, may take */
      newItemShare?: number;
      /**
       * @description Makes a row about an item into one about that item of the shopper's. `{item}` in the title is its title
       * @enum {string}
       */
      about?: 'last-viewed' | 'last-bought';
      /** @description False for a row that is always empty */
      show?: boolean;
      /** @description The placement's fields that go back to their defaults */
      reset?: (
        | 'title'
        | 'limit'
        | 'minItems'
        | 'filter'
        | 'diversity'
        | 'fallback'
        | 'repeat'
        | 'due'
        | 'newItemShare'
        | 'about'
        | 'show'
      )[];
    };
    VariantResult: {
      name: string;
      weight: number;
      /**
       * @description `for-you`: Picked for the customer; `hybrid`: From the customer's favourite categories; `similar`: Similar products; `bought-together`: Bought together; `cart`: Completes the cart; `buy-again`: Buy again; `recently-viewed`: Recently viewed; `trending`: Trending; `best-sellers`: Best sellers; `new`: New arrivals
       * @enum {string}
       */
      list?:
        | 'for-you'
        | 'hybrid'
        | 'similar'
        | 'bought-together'
        | 'cart'
        | 'buy-again'
        | 'recently-viewed'
        | 'trending'
        | 'best-sellers'
        | 'new';
      title?: string;
      /** @description How many items; 10 unless given */
      limit?: number;
      /** @description A row with fewer is empty */
      minItems?: number;
      /** @description Only items that pass this, such as `color = "red" AND price < 50` */
      filter?: string;
      /** @description From 0 (by score alone) to 1 (as varied as can be) */
      diversity?: number;
      /** @description Fill the list with other items where its own evidence ends. On unless turned off */
      fallback?: boolean;
      /** @description Let what was bought, or seen in this visit, come back. The shop's setting, unless given */
      repeat?: boolean;
      /** @description For `buy-again`: only what is due now */
      due?: boolean;
      /** @description The share of the places that new items, which have no sales yet, may take */
      newItemShare?: number;
      /**
       * @description Makes a row about an item into one about that item of the shopper's. `{item}` in the title is its title
       * @enum {string}
       */
      about?: 'last-viewed' | 'last-bought';
      /** @description False for a row that is always empty */
      show?: boolean;
      /** @description The placement's fields that go back to their defaults */
      reset?: (
        | 'title'
        | 'limit'
        | 'minItems'
        | 'filter'
        | 'diversity'
        | 'fallback'
        | 'repeat'
        | 'due'
        | 'newItemShare'
        | 'about'
        | 'show'
      )[];
      shoppers: number;
      /** @description The shoppers who ordered */
      buyers: number;
      /** @description The shoppers who put something in the cart */
      carts: number;
      orders: number;
      /** @description All that they bought after they first saw the placement */
      revenue: number;
      /** @description Of the goal. Null for the control, and before anyone has reached it */
      lift: components['schemas']['Lift'] | null;
      lifts: {
        revenue: components['schemas']['Lift'] | null;
        orders: components['schemas']['Lift'] | null;
        carts: components['schemas']['Lift'] | null;
      };
    };
    /**
     * @example {
     *       "history": [
     *         {
     *           "itemId": "P0001",
     *           "type": "cart"
     *         }
     *       ],
     *       "limit": 5
     *     }
     */
    VisitInput: {
      /** @description Oldest first. It is not stored */
      history?: components['schemas']['HistoryEntryInput'][];
      /** @description Asks for what completes an order of these items. They are left out */
      cart?: components['schemas']['IdInput'][];
      /** @description Adds what is stored about this user */
      userId?: components['schemas']['IdInput'] | null;
      /** @description Order these items and no others. `limit` is then all of them */
      only?: components['schemas']['IdInput'][];
      /** @description How many items; 10 unless given */
      limit?: number;
      cursor?: string | null;
      /** @description Only items in one of these categories, in any letter case */
      category?: string[];
      /** @description Only items of one of these brands, in any letter case */
      brand?: string[];
      /** @description Only items that have a price, and cost at least this */
      minPrice?: number;
      /** @description Only items that have a price, and cost at most this */
      maxPrice?: number;
      /** @description Items to leave out */
      exclude?: components['schemas']['IdInput'][];
      /** @description Only items that pass this, such as `color = "red" AND price < 50` */
      filter?: string;
      /** @description From 0 (by score alone) to 1 (as varied as can be) */
      diversity?: number;
      /** @description Fill the list with other items where its own evidence ends. On unless turned off */
      fallback?: boolean;
      /** @description False leaves `because` empty, and the reply comes sooner */
      explain?: boolean;
      /** @description False leaves `predictedRating` null, and the reply comes sooner */
      predict?: boolean;
      /** @description The attributes to give back with each item. A public key gets no private one */
      attributes?: string[];
      /**
       * @description `blend`: the model's best ranking; `als`: the factorisation alone; `hybrid`: favourite categories
       * @enum {string}
       */
      strategy?: 'blend' | 'als' | 'hybrid';
      /** @description How many favourite categories `hybrid` takes; 3 unless given */
      topCategories?: number;
      /** @description Let what was bought, or seen in this visit, come back. The shop's setting, unless given */
      repeat?: boolean;
      /** @description The share of the places that new items, which have no sales yet, may take */
      newItemShare?: number;
    };
    /** @description The delivery is committed */
    WebhookReceipt: {
      /** @description True for a ping, a topic that says nothing of use, and a delivery from another site */
      ignored: boolean;
    };
  };
  responses: never;
  parameters: never;
  requestBodies: never;
  headers: never;
  pathItems: never;
}
export type $defs = Record<string, never>;
export interface operations {
  recommendForUser: {
    parameters: {
      query?: {
        /** @description How many items; 10 unless given */
        limit?: number;
        /** @description The `nextCursor` of the page before */
        cursor?: string;
        /** @description Only items in one of these categories, in any letter case */
        category?: string[];
        /** @description Only items of one of these brands, in any letter case */
        brand?: string[];
        /** @description Only items that have a price, and cost at least this */
        minPrice?: number;
        /** @description Only items that have a price, and cost at most this */
        maxPrice?: number;
        /** @description Items to leave out */
        exclude?: string[];
        /** @description Only items that pass this, such as `color = "red" AND price < 50` */
        filter?: string;
        /** @description From 0 (by score alone) to 1 (as varied as can be) */
        diversity?: number;
        /** @description Fill the list with other items where its own evidence ends. On unless turned off */
        fallback?: boolean;
        /** @description False leaves `because` empty, and the reply comes sooner */
        explain?: boolean;
        /** @description False leaves `predictedRating` null, and the reply comes sooner */
        predict?: boolean;
        /** @description The attributes to give back with each item. A public key gets no private one */
        attributes?: string[];
        /** @description `blend`: the model's best ranking; `als`: the factorisation alone; `hybrid`: favourite categories */
        strategy?: 'blend' | 'als' | 'hybrid';
        /** @description How many favourite categories `hybrid` takes; 3 unless given */
        topCategories?: number;
        /** @description Let what was bought, or seen in this visit, come back. The shop's setting, unless given */
        repeat?: boolean;
        /** @description The share of the places that new items, which have no sales yet, may take */
        newItemShare?: number;
      };
      header?: never;
      path: {
        /** @description The user's id */
        id: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The items, best first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['RecommendationList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  buyAgain: {
    parameters: {
      query?: {
        /** @description How many items; 10 unless given */
        limit?: number;
        /** @description The `nextCursor` of the page before */
        cursor?: string;
        /** @description Only items in one of these categories, in any letter case */
        category?: string[];
        /** @description Only items of one of these brands, in any letter case */
        brand?: string[];
        /** @description Only items that have a price, and cost at least this */
        minPrice?: number;
        /** @description Only items that have a price, and cost at most this */
        maxPrice?: number;
        /** @description Items to leave out */
        exclude?: string[];
        /** @description Only items that pass this, such as `color = "red" AND price < 50` */
        filter?: string;
        /** @description From 0 (by score alone) to 1 (as varied as can be) */
        diversity?: number;
        /** @description Fill the list with other items where its own evidence ends. On unless turned off */
        fallback?: boolean;
        /** @description False leaves `because` empty, and the reply comes sooner */
        explain?: boolean;
        /** @description False leaves `predictedRating` null, and the reply comes sooner */
        predict?: boolean;
        /** @description The attributes to give back with each item. A public key gets no private one */
        attributes?: string[];
        /** @description For `buy-again`: only what is due now */
        due?: boolean;
      };
      header?: never;
      path: {
        /** @description The user's id */
        id: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The items, best first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['RecommendationList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  recommendForVisit: {
    parameters: {
      query?: {
        /** @description How many items; 10 unless given */
        limit?: number;
        /** @description The `nextCursor` of the page before */
        cursor?: string;
        /** @description Only items in one of these categories, in any letter case */
        category?: string[];
        /** @description Only items of one of these brands, in any letter case */
        brand?: string[];
        /** @description Only items that have a price, and cost at least this */
        minPrice?: number;
        /** @description Only items that have a price, and cost at most this */
        maxPrice?: number;
        /** @description Items to leave out */
        exclude?: string[];
        /** @description Only items that pass this, such as `color = "red" AND price < 50` */
        filter?: string;
        /** @description From 0 (by score alone) to 1 (as varied as can be) */
        diversity?: number;
        /** @description Fill the list with other items where its own evidence ends. On unless turned off */
        fallback?: boolean;
        /** @description False leaves `because` empty, and the reply comes sooner */
        explain?: boolean;
        /** @description False leaves `predictedRating` null, and the reply comes sooner */
        predict?: boolean;
        /** @description The attributes to give back with each item. A public key gets no private one */
        attributes?: string[];
        /** @description `blend`: the model's best ranking; `als`: the factorisation alone; `hybrid`: favourite categories */
        strategy?: 'blend' | 'als' | 'hybrid';
        /** @description How many favourite categories `hybrid` takes; 3 unless given */
        topCategories?: number;
        /** @description Let what was bought, or seen in this visit, come back. The shop's setting, unless given */
        repeat?: boolean;
        /** @description The share of the places that new items, which have no sales yet, may take */
        newItemShare?: number;
      };
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['VisitInput'];
      };
    };
    responses: {
      /** @description The items, best first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['RecommendationList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  similarItems: {
    parameters: {
      query?: {
        /** @description How many items; 10 unless given */
        limit?: number;
        /** @description The `nextCursor` of the page before */
        cursor?: string;
        /** @description Only items in one of these categories, in any letter case */
        category?: string[];
        /** @description Only items of one of these brands, in any letter case */
        brand?: string[];
        /** @description Only items that have a price, and cost at least this */
        minPrice?: number;
        /** @description Only items that have a price, and cost at most this */
        maxPrice?: number;
        /** @description Items to leave out */
        exclude?: string[];
        /** @description Only items that pass this, such as `color = "red" AND price < 50` */
        filter?: string;
        /** @description From 0 (by score alone) to 1 (as varied as can be) */
        diversity?: number;
        /** @description Fill the list with other items where its own evidence ends. On unless turned off */
        fallback?: boolean;
        /** @description False leaves `because` empty, and the reply comes sooner */
        explain?: boolean;
        /** @description False leaves `predictedRating` null, and the reply comes sooner */
        predict?: boolean;
        /** @description The attributes to give back with each item. A public key gets no private one */
        attributes?: string[];
        /** @description `blend`: the model's best ranking; `als`: the factorisation alone; `hybrid`: favourite categories */
        strategy?: 'blend' | 'als' | 'hybrid';
      };
      header?: never;
      path: {
        /** @description The item's id */
        id: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The items, best first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['RecommendationList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such item */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  boughtTogether: {
    parameters: {
      query?: {
        /** @description How many items; 10 unless given */
        limit?: number;
        /** @description The `nextCursor` of the page before */
        cursor?: string;
        /** @description Only items in one of these categories, in any letter case */
        category?: string[];
        /** @description Only items of one of these brands, in any letter case */
        brand?: string[];
        /** @description Only items that have a price, and cost at least this */
        minPrice?: number;
        /** @description Only items that have a price, and cost at most this */
        maxPrice?: number;
        /** @description Items to leave out */
        exclude?: string[];
        /** @description Only items that pass this, such as `color = "red" AND price < 50` */
        filter?: string;
        /** @description From 0 (by score alone) to 1 (as varied as can be) */
        diversity?: number;
        /** @description Fill the list with other items where its own evidence ends. On unless turned off */
        fallback?: boolean;
        /** @description False leaves `because` empty, and the reply comes sooner */
        explain?: boolean;
        /** @description False leaves `predictedRating` null, and the reply comes sooner */
        predict?: boolean;
        /** @description The attributes to give back with each item. A public key gets no private one */
        attributes?: string[];
      };
      header?: never;
      path: {
        /** @description The item's id */
        id: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The items, best first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['RecommendationList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such item */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  trending: {
    parameters: {
      query?: {
        /** @description How many items; 10 unless given */
        limit?: number;
        /** @description The `nextCursor` of the page before */
        cursor?: string;
        /** @description Only items in one of these categories, in any letter case */
        category?: string[];
        /** @description Only items of one of these brands, in any letter case */
        brand?: string[];
        /** @description Only items that have a price, and cost at least this */
        minPrice?: number;
        /** @description Only items that have a price, and cost at most this */
        maxPrice?: number;
        /** @description Items to leave out */
        exclude?: string[];
        /** @description Only items that pass this, such as `color = "red" AND price < 50` */
        filter?: string;
        /** @description From 0 (by score alone) to 1 (as varied as can be) */
        diversity?: number;
        /** @description Fill the list with other items where its own evidence ends. On unless turned off */
        fallback?: boolean;
        /** @description False leaves `because` empty, and the reply comes sooner */
        explain?: boolean;
        /** @description False leaves `predictedRating` null, and the reply comes sooner */
        predict?: boolean;
        /** @description The attributes to give back with each item. A public key gets no private one */
        attributes?: string[];
      };
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The items, best first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['RecommendationList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  fillPage: {
    parameters: {
      query?: never;
      header?: {
        /** @description Names a signed-in shopper: `USER_ID.EXPIRY.SIGNATURE` */
        'x-shopper-token'?: string;
      };
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['PageRequestInput'];
      };
    };
    responses: {
      /** @description In the order asked for */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Page'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  rerank: {
    parameters: {
      query?: never;
      header?: {
        /** @description Names a signed-in shopper: `USER_ID.EXPIRY.SIGNATURE` */
        'x-shopper-token'?: string;
      };
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['RerankRequestInput'];
      };
    };
    responses: {
      /** @description Every id that was given, in the new order */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Reranked'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  itemAudience: {
    parameters: {
      query?: {
        /** @description How many users */
        limit?: number;
        /** @description `csv` gives a file with the columns `user_id` and `score` */
        format?: 'json' | 'csv';
      };
      header?: never;
      path: {
        /** @description The item's id */
        id: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The likeliest buyer first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Audience'];
          'text/csv': string;
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such item */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  predictRatings: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['PairBatchInput'];
      };
    };
    responses: {
      /** @description In the order asked for */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Predictions'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  addReviews: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['ReviewBatchInput'];
      };
    };
    responses: {
      /** @description The batch is stored */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Accepted'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  deleteReview: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        /** @description The user's id */
        id: string;
        /** @description The item's id */
        itemId: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Done */
      204: {
        headers: {
          [name: string]: unknown;
        };
        content?: never;
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such review */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  addEvents: {
    parameters: {
      query?: never;
      header?: {
        /** @description Names a signed-in shopper: `USER_ID.EXPIRY.SIGNATURE` */
        'x-shopper-token'?: string;
      };
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['EventBatchInput'];
      };
    };
    responses: {
      /** @description The batch is stored */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Accepted'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  getOrder: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        /** @description The order's id */
        id: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The order as it is stored */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Order'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such order */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  putOrder: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        /** @description The order's id */
        id: string;
      };
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['NewOrderInput'];
      };
    };
    responses: {
      /** @description The order as it is stored */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Order'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  deleteOrder: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        /** @description The order's id */
        id: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Done */
      204: {
        headers: {
          [name: string]: unknown;
        };
        content?: never;
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such order */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  listItems: {
    parameters: {
      query?: {
        /** @description How many entries; 100 unless given */
        limit?: number;
        /** @description The `nextCursor` of the page before */
        cursor?: string;
        /** @description Words that must all be in the title, the brand and the id, or in one alias, whatever their case and accents (the 32 longest count); or a whole id or alias */
        search?: string;
        /** @description Only these, by id or alias */
        id?: string[];
        /** @description Only these. `hidden` includes what a rule hides in every list; `unknown` is known from events or reviews alone; `without-…` is of items on sale */
        state?: 'hidden' | 'unavailable' | 'unknown' | 'without-picture' | 'without-url';
      };
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Items in the order of their ids. A page of long texts ends early */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['ItemPage'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  upsertItems: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['ItemBatchInput'];
      };
    };
    responses: {
      /** @description The batch is stored */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Accepted'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description An alias belongs to another item */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  getItem: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        /** @description The item's id */
        id: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The item */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Item'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such item */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  deleteItem: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        /** @description The item's id */
        id: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Done */
      204: {
        headers: {
          [name: string]: unknown;
        };
        content?: never;
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such item */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  changeItem: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        /** @description The item's id */
        id: string;
      };
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['ItemChangeInput'];
        'application/merge-patch+json': components['schemas']['ItemChangeInput'];
      };
    };
    responses: {
      /** @description The item */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Item'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such item */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description An alias belongs to another item */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  mergeItem: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        /** @description The item's id */
        id: string;
      };
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['ItemMergeInput'];
      };
    };
    responses: {
      /** @description How many reviews and events were moved */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Moved'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such item */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  listCategories: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Each level of each path, the largest first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['CategoryList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  getPlacement: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        name: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The placement */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Placement'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such placement */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  putPlacement: {
    parameters: {
      query?: never;
      header?: {
        /** @description The `ETag` that it was read with. The write is refused if it has changed since */
        'if-match'?: string;
        /** @description `*` refuses to replace one that exists */
        'if-none-match'?: string;
      };
      path: {
        name: string;
      };
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['NewPlacementInput'];
      };
    };
    responses: {
      /** @description The placement */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Placement'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description It is not as `If-Match` or `If-None-Match` says. Nothing was changed */
      412: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  deletePlacement: {
    parameters: {
      query?: never;
      header?: {
        /** @description The `ETag` that it was read with. The write is refused if it has changed since */
        'if-match'?: string;
        /** @description `*` refuses to replace one that exists */
        'if-none-match'?: string;
      };
      path: {
        name: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Done */
      204: {
        headers: {
          [name: string]: unknown;
        };
        content?: never;
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such placement */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description An experiment is running on it */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description It is not as `If-Match` or `If-None-Match` says. Nothing was changed */
      412: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  listPlacements: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description By name */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['PlacementList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  getRule: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        name: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The rule */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Rule'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such rule */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  putRule: {
    parameters: {
      query?: never;
      header?: {
        /** @description The `ETag` that it was read with. The write is refused if it has changed since */
        'if-match'?: string;
        /** @description `*` refuses to replace one that exists */
        'if-none-match'?: string;
      };
      path: {
        name: string;
      };
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['NewRuleInput'];
      };
    };
    responses: {
      /** @description The rule */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Rule'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description It is not as `If-Match` or `If-None-Match` says. Nothing was changed */
      412: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  deleteRule: {
    parameters: {
      query?: never;
      header?: {
        /** @description The `ETag` that it was read with. The write is refused if it has changed since */
        'if-match'?: string;
        /** @description `*` refuses to replace one that exists */
        'if-none-match'?: string;
      };
      path: {
        name: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Done */
      204: {
        headers: {
          [name: string]: unknown;
        };
        content?: never;
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such rule */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description It is not as `If-Match` or `If-None-Match` says. Nothing was changed */
      412: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  listRules: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description By name */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['RuleList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  previewRow: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['PreviewRequestInput'];
      };
    };
    responses: {
      /** @description The row, and what the rules did to it */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Preview'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  listFilterFields: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The most used first, each with its most common values */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['FilterFields'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  tryFilter: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['FilterTrialInput'];
      };
    };
    responses: {
      /** @description What the filter matches now */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['TriedFilter'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  listItemRules: {
    parameters: {
      query?: {
        id?: string[];
      };
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The rules that pick each item, and have not ended */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['ItemRules'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  listPageLayouts: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The most used first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['PageLayouts'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  listExperiments: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Newest first, without their results */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['ExperimentList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  startExperiment: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['NewExperimentInput'];
      };
    };
    responses: {
      /** @description The experiment, with what it shows so far */
      201: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['ExperimentResult'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The name is taken, or the placement has an experiment running */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  forecastExperiment: {
    parameters: {
      query?: {
        /** @description The part of the shoppers who get one of the two variants */
        share?: number;
      };
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description When about half of all such experiments have their verdict */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['ExperimentForecast'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  stopExperiment: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        name: string;
      };
      cookie?: never;
    };
    requestBody?: {
      content: {
        'application/json': components['schemas']['StopExperimentInput'];
      };
    };
    responses: {
      /** @description The experiment, with what it shows so far */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['ExperimentResult'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such experiment */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another variant has been adopted, another experiment is running on its placement, or the variant no longer fits it */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  getExperiment: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        name: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The experiment, with what it shows so far */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['ExperimentResult'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such experiment */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  deleteExperiment: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        name: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Done */
      204: {
        headers: {
          [name: string]: unknown;
        };
        content?: never;
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such experiment */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  getRevenue: {
    parameters: {
      query?: {
        /** @description A time; the start of the last 30 days (UTC) unless given */
        from?: string | number;
        /** @description The first moment that is left out; the end of today (UTC) unless given */
        until?: string | number;
      };
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description What the lists earned */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Revenue'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  getUser: {
    parameters: {
      query?: {
        /** @description How many entries; 100 unless given */
        limit?: number;
        /** @description The `nextCursor` of the page before */
        cursor?: string;
      };
      header?: never;
      path: {
        /** @description The user's id */
        id: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The next `limit` reviews and events together, newest first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['UserPage'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The user is unknown or erased */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  eraseUser: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        /** @description The user's id */
        id: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Done */
      204: {
        headers: {
          [name: string]: unknown;
        };
        content?: never;
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  mergeUser: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        /** @description The user's id */
        id: string;
      };
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['MergeInput'];
      };
    };
    responses: {
      /** @description How many reviews and events were moved */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Moved'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  receiveShopifyWebhook: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The delivery is committed */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['WebhookReceipt'];
        };
      };
      /** @description The body is signed, but not what its topic promises */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The signature is wrong, or the secret is not set */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded. Nothing was stored */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  receiveWooCommerceWebhook: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The delivery is committed */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['WebhookReceipt'];
        };
      };
      /** @description The body is signed, but not what its topic promises */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The signature is wrong, or the secret is not set */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded. Nothing was stored */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  listImports: {
    parameters: {
      query?: {
        /** @description How many entries; 20 unless given */
        limit?: number;
      };
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Newest first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['ImportList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  startImport: {
    parameters: {
      query?: {
        /** @description Names columns, or numbers them from 1: `user=Customer,item=SKU` */
        map?: string;
        /** @description The layout, such as `reviews`, `events`, `orders` or `items` */
        format?: string;
        /** @description The order in dates such as 03/04/2026: `dmy`, `mdy` or `ymd` */
        dateFormat?: string;
        /** @description For prices such as 1,299 */
        decimalMark?: 'point' | 'comma';
        /** @description The type of events whose file names none */
        type?: 'view' | 'cart' | 'purchase' | 'dismiss';
        /** @description For a mended copy of a file without order numbers: whether the earlier one's purchases go */
        earlier?: 'replace' | 'keep';
        /** @description JSON: by the name of a file, the `map`, `format`, `dateFormat`, `decimalMark`, `type` or `earlier` that holds for it alone */
        perFile?: string;
        /** @description Store nothing, and say how the files would be read */
        preview?: boolean;
        /** @description The orders count, even where earlier files have had them cancelled or refunded */
        overrule?: boolean;
        /** @description Do not use the answers of an earlier upload with the same headers */
        forget?: boolean;
        /** @description The name of a file that is sent as the bare body */
        name?: string;
        /** @description For files that are neither Unicode nor Windows-1252 */
        encoding?: string;
        /** @description The best rating of the file, such as 10 */
        scale?: number;
        /** @description Names, ids or SKUs of order lines that are fees, with commas between them */
        fees?: string;
        /** @description Those of products that were taken for fees, or `all` */
        notFees?: string;
        /** @description What statuses of orders mean: `On hold=paid,Lost=cancelled` */
        statuses?: string;
        /** @description What the names of events mean: `peek=view,click=skip` */
        eventWords?: string;
        /** @description The files are the whole catalogue: items that they lack become unavailable */
        replace?: boolean;
        /** @description With `replace`, even where that is more than half of the items */
        force?: boolean;
        /** @description Fail on the first bad row */
        strict?: boolean;
      };
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'multipart/form-data': {
          /**
           * Format: binary
           * @description Repeat it for several files
           */
          file: string;
        };
      };
    };
    responses: {
      /** @description With `preview=true`. Nothing was stored */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['ImportPreview'];
        };
      };
      /** @description It has begun */
      202: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['StartedImport'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Too many uploads are waiting */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  undoImport: {
    parameters: {
      query?: {
        /** @description That of `last` in the list of uploads. It is refused if another has come since */
        id?: number;
      };
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description What was removed */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['UndoneImport'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is nothing to undo, or an import is being stored */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  getImport: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        id: number;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The import */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Import'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such import */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  getRejectedRows: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        id: number;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The columns file, line, reason, row, and then those of the uploaded files */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'text/csv': string;
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such import */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  makeMailing: {
    parameters: {
      query: {
        placement: string;
        /** @description Items for each person; the placement's unless given */
        limit?: number;
      };
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'multipart/form-data': {
          /**
           * Format: binary
           * @description The recipients, with a column `email` or `user_id`
           */
          file: string;
          /**
           * Format: binary
           * @description An earlier mailing, whose items are left out. Repeat it for several
           */
          after?: string;
        };
      };
    };
    responses: {
      /** @description The file, with `item1_id`, `item1_title` and so on */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'text/csv': string;
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  listTrainings: {
    parameters: {
      query?: {
        /** @description How many entries; 50 unless given */
        limit?: number;
      };
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Newest first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['TrainingList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  startTraining: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: {
      content: {
        'application/json': components['schemas']['TrainingSettingsInput'];
      };
    };
    responses: {
      /** @description It has begun */
      202: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['StartedTraining'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A run is in progress, or this server only serves */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  getTraining: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        id: number;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The run */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Training'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such training */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  cancelTraining: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        id: number;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The run */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Training'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such training */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The run has already ended */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  listModels: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Newest first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['ModelList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  activateModel: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        version: number;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The model */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Model'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such version, or no longer */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The stored version is damaged */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  getStatistics: {
    parameters: {
      query?: {
        /** @description Of `attribution`, today included; 30 unless given */
        days?: number;
        /** @description Start on a new profile even if none is due */
        refresh?: boolean;
      };
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The figures */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Statistics'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  sampleUsers: {
    parameters: {
      query?: {
        /** @description How many entries; 10 unless given */
        limit?: number;
      };
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Users who have a history, other ones each time */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['UserSample'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  findUsers: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['UserSearchInput'];
      };
    };
    responses: {
      /** @description Their ids */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['FoundUsers'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  listTuningGrids: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Newest first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['TuningGridList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  getItemMap: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The map, or why there is none yet */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['ItemMap'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Computing the map failed; the next request tries again */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  listConnections: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The shops that are connected, or are being */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['ConnectionList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  connectShop: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        platform: 'shopify' | 'woocommerce';
      };
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['ServerAddressInput'];
      };
    };
    responses: {
      /** @description The shops that are connected, or are being */
      202: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['ConnectionList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A shop is being connected */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  disconnectShop: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        platform: 'shopify' | 'woocommerce';
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description What is left for a person to do */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Disconnected'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  makePairingCode: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['ServerAddressInput'];
      };
    };
    responses: {
      /** @description To paste into the plug-in. It works once */
      201: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['PairingCode'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  getShopifySnippet: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Liquid, to paste into the theme */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Snippet'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description No Shopify store is connected */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  getEmbedding: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The key for the shop's pages. Null while there is none */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Embedding'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  makeEmbedding: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The key for the shop's pages. Null while there is none */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Embedding'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  pairShop: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['PairingInput'];
      };
    };
    responses: {
      /** @description What the plug-in stores. The server now loads the shop */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Paired'];
        };
      };
      /** @description The request is not valid */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The code is wrong, used or expired */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The environment fixes the credentials, or a shop is being connected */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  checkPairing: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['PluginRequestInput'];
      };
    };
    responses: {
      /** @description How the connection stands, as the server sees it */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['PluginStanding'];
        };
      };
      /** @description The request is not valid */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The signature is wrong or too old */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  endPairing: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['PluginRequestInput'];
      };
    };
    responses: {
      /** @description Done */
      204: {
        headers: {
          [name: string]: unknown;
        };
        content?: never;
      };
      /** @description The request is not valid */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The signature is wrong or too old */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description It comes from another site, such as a staging copy */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  claimServer: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['FirstOwnerInput'];
      };
    };
    responses: {
      /** @description Who is signed in */
      201: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Session'];
        };
      };
      /** @description The request is not valid */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The code is wrong, or the request comes from another site */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is an account already */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  getSession: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Who is signed in */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Session'];
        };
      };
      /** @description The request is not valid */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description It comes from another site */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  signIn: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['CredentialsInput'];
      };
    };
    responses: {
      /** @description Who is signed in */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Session'];
        };
      };
      /** @description The request is not valid */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The password is wrong */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description It comes from another site */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There were too many wrong attempts; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  signOut: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Done */
      204: {
        headers: {
          [name: string]: unknown;
        };
        content?: never;
      };
      /** @description The request is not valid */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description It comes from another site */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  changePassword: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['PasswordChangeInput'];
      };
    };
    responses: {
      /** @description Who is signed in */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Session'];
        };
      };
      /** @description The request is not valid */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Nobody is signed in */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description It comes from another site */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There were too many wrong attempts; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  listAccounts: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Oldest first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['AccountList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  createAccount: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['NewAccountInput'];
      };
    };
    responses: {
      /** @description The account */
      201: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Account'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The address has an account already */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  deleteAccount: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        /** @description From the list of accounts */
        id: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Done */
      204: {
        headers: {
          [name: string]: unknown;
        };
        content?: never;
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such account */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description It is the only owner */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  changeAccount: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        /** @description From the list of accounts */
        id: string;
      };
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['AccountChangeInput'];
      };
    };
    responses: {
      /** @description The account */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Account'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such account */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description It is the only owner */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  listKeys: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Oldest first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['KeyList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  createKey: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['NewKeyInput'];
      };
    };
    responses: {
      /** @description The new key */
      201: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['IssuedKey'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  revokeKey: {
    parameters: {
      query?: never;
      header?: never;
      path: {
        /** @description From the list of keys */
        id: string;
      };
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Done */
      204: {
        headers: {
          [name: string]: unknown;
        };
        content?: never;
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description There is no such key */
      404: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  getSettings: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Every setting, by its variable’s name in camel case and without the prefix */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Settings'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  changeSettings: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody: {
      content: {
        'application/json': components['schemas']['SettingChangesInput'];
      };
    };
    responses: {
      /** @description Every setting, by its variable’s name in camel case and without the prefix */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Settings'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The environment gives the setting, or it is the operator's */
      409: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is too large */
      413: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The body is of the wrong type */
      415: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  checkAlive: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The process runs */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Alive'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  checkReady: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Every route can be served, with or without a model */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Ready'];
        };
      };
      /** @description Postgres cannot be read or written; lists of items are still served */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  checkHealth: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Every check, the gravest first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['Health'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  listJobs: {
    parameters: {
      query?: {
        kind?: string;
        /** @description How many entries; 20 unless given */
        limit?: number;
      };
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description Newest first */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/json': components['schemas']['JobList'];
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
  readMetrics: {
    parameters: {
      query?: never;
      header?: never;
      path?: never;
      cookie?: never;
    };
    requestBody?: never;
    responses: {
      /** @description The text format */
      200: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'text/plain': string;
        };
      };
      /** @description The request is not valid; `path` names the field */
      400: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key is missing, unknown or revoked */
      401: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The key may not do this */
      403: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description A public key is over its rate limit or a daily cap; see `Retry-After` */
      429: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description The database is away, or the server is overloaded; see `Retry-After` */
      503: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
      /** @description Another error */
      default: {
        headers: {
          [name: string]: unknown;
        };
        content: {
          'application/problem+json': components['schemas']['Problem'];
        };
      };
    };
  };
}
