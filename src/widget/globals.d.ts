/** That of most of the shop's latest orders. The server gives it with the script. */
declare const SHOP_CURRENCY: string | null;

declare module '*.css' {
  const text: string;
  export default text;
}

interface Window {
  alsobought?: {
    /** The calls that were made before the script came. */
    queue?: unknown[][];
    consent?(answer: boolean): void;
    track?(type: 'view' | 'cart' | 'dismiss', itemId: string): void;
  };
  Shopify?: {
    loadFeatures?(features: { name: string; version: string }[], done: () => void): void;
    customerPrivacy?: { analyticsProcessingAllowed(): boolean };
    actions?: {
      updateCart?: ((change: object) => Promise<{ userErrors?: unknown[] }>) & { isDefault?(): boolean };
      openCart?: () => Promise<void>;
    };
  };
  /** The WP Consent API. */
  wp_has_consent?(category: string): boolean;
  wp_consent_type?: string;
  wp_fallback_consent_type?: string;
  waitfor_consent_hook?: unknown;
}

interface DocumentEventMap {
  'shopify:cart:lines-update': Event & { promise?: Promise<unknown> };
}
