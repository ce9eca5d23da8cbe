/** Reads what the page says about consent. */
import type { Signal } from './machine.js';
import { setting } from './tag.js';

/** How long the rows wait for Shopify to load its answer. Events wait for as long as it takes. */
const PATIENCE_MS = 1000;

export const CONSENT_EVENTS = ['visitorConsentCollected', 'wp_listen_for_consent_change', 'wp_consent_type_defined'];

let isLoading = false;

const allowed = (yes: boolean): Signal => (yes ? 'granted' : 'withheld');

export function readSignal(): Signal {
  const given = setting('consent');
  if (given === 'granted' || given === 'denied') return given;
  const privacy = window.Shopify?.customerPrivacy;
  if (privacy) return allowed(privacy.analyticsProcessingAllowed());
  if (isLoading) return 'waiting';
  // The WP Consent API says yes to everything until a banner has set a type.
  const type = window.wp_consent_type || (!window.waitfor_consent_hook && window.wp_fallback_consent_type);
  return type && window.wp_has_consent ? allowed(window.wp_has_consent('statistics')) : 'none';
}

/** Asks Shopify for its answer, and calls `answered` when it comes. Resolves then, or when the rows have waited enough. */
export async function loadConsent(answered: () => void): Promise<void> {
  const { Shopify } = window;
  if (!Shopify?.loadFeatures || Shopify.customerPrivacy) return;
  isLoading = true;
  await new Promise<void>((resolve) => {
    setTimeout(resolve, PATIENCE_MS);
    Shopify.loadFeatures?.([{ name: 'consent-tracking-api', version: '0.1' }], () => {
      isLoading = false;
      answered();
      resolve();
    });
  });
}
