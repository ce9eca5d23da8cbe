/** A stand-in for a Shopify store, by its documentation: expiring tokens, a leaky bucket, and bulk operations. */
import { buildSchema, graphql } from 'graphql';
import { SECRET, SHOP_URL } from './payloads.js';
import { listen, type Reply } from './stand-in.js';

export const CLIENT_ID = 'the-client-id';

/** The part of the Admin API that is used, so that a query for anything else fails. */
const SCHEMA = buildSchema(`
  enum WebhookSubscriptionTopic {
    PRODUCTS_CREATE PRODUCTS_UPDATE PRODUCTS_DELETE VARIANTS_IN_STOCK VARIANTS_OUT_OF_STOCK
    ORDERS_CREATE ORDERS_UPDATED ORDERS_DELETE REFUNDS_CREATE CUSTOMERS_DELETE
  }
  enum Format { JSON XML }
  input SubscriptionInput { uri: String, format: Format }
  type UserError { code: String, message: String! }
  type Subscribed { id: ID!, topic: WebhookSubscriptionTopic!, uri: String! }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type Subscriptions { nodes: [Subscribed!]!, pageInfo: PageInfo! }
  type BulkOperation { id: ID!, status: String!, errorCode: String, rootObjectCount: String!, url: String }
  type Outcome { bulkOperation: BulkOperation, userErrors: [UserError!]! }
  type Link { url: String! }
  type Shop { primaryDomain: Link! }
  type Presence { domain: Link }
  type Presences { nodes: [Presence!]! }
  type Scope { handle: String! }
  type Installation { accessScopes: [Scope!]! }
  type Preview { image: Link }
  type Media { preview: Preview }
  type Category { fullName: String! }
  type Option { name: String!, values: [String!]! }
  type InventoryItem { tracked: Boolean! }
  type Variant { id: ID!, sku: String, price: String!, compareAtPrice: String, inventoryQuantity: Int, inventoryPolicy: String!, inventoryItem: InventoryItem! }
  type Product {
    id: ID!, title: String!, handle: String!, vendor: String, tags: [String!], status: String!, descriptionHtml: String
    productType: String, createdAt: String!, updatedAt: String!, publishedAt: String, category: Category
    isGiftCard: Boolean, options: [Option!], featuredMedia: Media, variants: Variants!
  }
  type Address { emailAddress: String! }
  type Customer { id: ID!, defaultEmailAddress: Address }
  type Attribute { key: String!, value: String }
  type Money { amount: String! }
  type MoneyBag { shopMoney: Money! }
  type Allocation { allocatedAmountSet: MoneyBag! }
  type TaxLine { priceSet: MoneyBag! }
  type LineGroup { productId: ID }
  type Line {
    id: ID!, sku: String, quantity: Int!, currentQuantity: Int!, product: Product, variant: Variant
    originalUnitPriceSet: MoneyBag!, discountAllocations: [Allocation!]
    taxLines: [TaxLine!], customAttributes: [Attribute!], lineItemGroup: LineGroup
  }
  type Order {
    id: ID!, name: String!, email: String, customer: Customer, currencyCode: String!, displayFinancialStatus: String
    createdAt: String!, processedAt: String, updatedAt: String!, cancelledAt: String, customAttributes: [Attribute!], lineItems: Lines!
    test: Boolean, sourceName: String, taxesIncluded: Boolean, refundDiscrepancySet: MoneyBag
  }
  ${['Product', 'Variant', 'Customer', 'Order', 'Line'].map((name) => `type ${name}Edge { node: ${name}! } type ${name}s { edges: [${name}Edge!]! }`).join('\n')}
  type Query {
    webPresences(first: Int!): Presences!, shop: Shop!, currentAppInstallation: Installation!, bulkOperation(id: ID!): BulkOperation
    webhookSubscriptions(first: Int!, after: String): Subscriptions!
    products: Products!, customers: Customers!, orders(query: String): Orders!
  }
  type Mutation {
    bulkOperationRunQuery(query: String!, groupObjects: Boolean! = false): Outcome
    webhookSubscriptionCreate(topic: WebhookSubscriptionTopic!, webhookSubscription: SubscriptionInput!): Outcome
    webhookSubscriptionDelete(id: ID!): Outcome
  }
`);

const COST = 10;
const BUCKET = { maximumAvailable: 30, restoreRate: 200 };
const REQUESTS_PER_TOKEN = 12;
const SUBSCRIPTIONS_PER_PAGE = 4;

type Node = { id: string } & Record<string, unknown>;
type Connection = { edges: { node: Node }[] };

export const connection = (nodes: Node[]): Connection => ({ edges: nodes.map((node) => ({ node })) });
const isConnection = (value: unknown): value is Connection => Object.hasOwn(Object(value), 'edges');

/** Each node of a nested connection is a line of its own, which names its parent. */
function linesOf({ edges }: Connection, __parentId?: string): object[] {
  return edges.flatMap(({ node }) => [
    { ...Object.fromEntries(Object.entries(node).filter(([, value]) => !isConnection(value))), __parentId },
    ...Object.values(node).flatMap((value) => (isConnection(value) ? linesOf(value, node.id) : [])),
  ]);
}

export async function startStore() {
  const store = {
    products: [] as Node[],
    customers: [] as Node[],
    orders: [] as Node[],
    scopes: ['read_products', 'read_orders', 'read_all_orders', 'read_customers'],
    subscriptions: [] as { id: string; topic: string; uri: string }[],
    tokens: [] as string[],
    throttled: 0,
    /** While set, an export of orders keeps running. */
    slow: false,
    /** Exports that ask for this fail, as those for protected customer data do. */
    denied: undefined as RegExp | undefined,
  };
  const exports: { query: string; roots: number; lines: object[]; polls: number }[] = [];
  let [available, filledAt, uses] = [BUCKET.maximumAvailable, Date.now(), 0];

  const rootValue = {
    webPresences: { nodes: [{ domain: null }, { domain: { url: 'https://boutique.example' } }] },
    shop: { primaryDomain: { url: SHOP_URL } },
    currentAppInstallation: () => ({ accessScopes: store.scopes.map((handle) => ({ handle })) }),
    products: () => connection(store.products),
    customers: () => connection(store.customers),
    orders({ query = "updated_at:>='1970'" }) {
      const since = new Date(/^updated_at:>='(.+)'$/.exec(query)![1]);
      return connection(store.orders.filter(({ updatedAt }) => new Date(String(updatedAt)) >= since));
    },
    webhookSubscriptions({ after = '0' }) {
      const end = Number(after) + SUBSCRIPTIONS_PER_PAGE;
      const pageInfo = { hasNextPage: end < store.subscriptions.length, endCursor: String(end) };
      return { nodes: store.subscriptions.slice(Number(after), end), pageInfo };
    },
    webhookSubscriptionDelete({ id }: { id: string }) {
      store.subscriptions = store.subscriptions.filter((each) => each.id !== id);
      return { userErrors: [] };
    },
    webhookSubscriptionCreate({
      topic,
      webhookSubscription: { uri },
    }: {
      topic: string;
      webhookSubscription: { uri: string };
    }) {
      if (store.subscriptions.some((each) => each.topic === topic && each.uri === uri)) {
        return { userErrors: [{ message: 'Address for this topic has already been taken' }] };
      }
      store.subscriptions.push({ id: topic, topic, uri });
      return { userErrors: [] };
    },
    async bulkOperationRunQuery({ query, groupObjects }: { query: string; groupObjects: boolean }) {
      const { data, errors } = await graphql({ schema: SCHEMA, source: query, rootValue });
      if (errors) return { userErrors: [{ code: 'INVALID', message: errors[0].message }] };
      const found = Object.values(data ?? {})[0] as Connection;
      const lines = linesOf(found);
      if (!groupObjects) lines.sort((a, b) => Number(Object(a).__parentId > '') - Number(Object(b).__parentId > ''));
      return {
        bulkOperation: { id: exports.push({ query, roots: found.edges.length, lines, polls: 0 }) - 1 },
        userErrors: [],
      };
    },
    bulkOperation({ id }: { id: number }) {
      const { query, roots } = exports[id];
      if (store.denied?.test(query)) return { status: 'FAILED', errorCode: 'ACCESS_DENIED', rootObjectCount: '0' };
      const done = exports[id].polls++ > 0 && !(store.slow && query.includes('orders'));
      const url = done && roots > 0 ? `${server.url}/exports/${id}` : null;
      return { status: done ? 'COMPLETED' : 'RUNNING', rootObjectCount: String(roots), url };
    },
  };

  async function query(body: string): Promise<Reply> {
    available = Math.min(BUCKET.maximumAvailable, available + ((Date.now() - filledAt) * BUCKET.restoreRate) / 1000);
    filledAt = Date.now();
    const extensions = {
      cost: { requestedQueryCost: COST, throttleStatus: { ...BUCKET, currentlyAvailable: available } },
    };
    if (available < COST || store.throttled === 0) {
      store.throttled++;
      return [200, { errors: [{ message: 'Throttled', extensions: { code: 'THROTTLED' } }], extensions }];
    }
    available -= COST;
    uses++;
    const { query: source, variables: variableValues } = JSON.parse(body);
    return [200, { ...(await graphql({ schema: SCHEMA, source, variableValues, rootValue })), extensions }];
  }

  const server = await listen(({ headers }, { pathname }, body): Reply | Promise<Reply> => {
    const token = headers['x-shopify-access-token'];
    if (pathname === '/admin/oauth/access_token') {
      const form = new URLSearchParams(body);
      const given = ['grant_type', 'client_id', 'client_secret'].map((name) => form.get(name));
      if (given.join() !== `client_credentials,${CLIENT_ID},${SECRET}`) return [400, { error: 'invalid_request' }];
      uses = 0;
      store.tokens.unshift(`shpat_${store.tokens.length}`);
      return [200, { access_token: store.tokens[0], scope: store.scopes.join(), expires_in: 86_399 }];
    }
    // Exports lie with another company, which must never see a token.
    const exported = /^\/exports\/(\d+)$/.exec(pathname);
    if (exported && !token)
      return [200, exports[+exported[1]].lines.map((line) => `${JSON.stringify(line)}\n`).join('')];
    if (!/^\/admin\/api\/\d{4}-\d\d\/graphql\.json$/.test(pathname)) return [404, { errors: 'Not Found' }];
    if (token !== store.tokens[0] || uses >= REQUESTS_PER_TOKEN)
      return [401, { errors: 'Invalid API key or access token' }];
    return query(body);
  });
  return Object.assign(store, server);
}
