import { listOf, noteView } from './clicks.js';
import { CONSENT_EVENTS, loadConsent } from './consent.js';
import { Page } from './page.js';
import { RowElement } from './row.js';
import { flushEvents, sendEvent } from './server.js';
import { answerConsent, whoIsHere } from './session.js';
import { shopify } from './shops/shopify.js';
import { woocommerce } from './shops/woocommerce.js';
import { setting } from './tag.js';

const TAG = 'alsobought-row';
/** No event tells of a cookie that another tab or a reply has changed. */
const LOOK_EVERY_MS = 500;
const SETTINGS = ['key', 'shopper', 'consent', 'item', 'cart', 'category', 'filter'].map((name) => `data-${name}`);

/** Once the page is parsed, all of its rows and its banner's API are there. */
const parsed = new Promise<unknown>((resolve) => {
  if (document.readyState === 'loading') document.addEventListener('readystatechange', resolve);
  else resolve(null);
});

function start(): void {
  const page = new Page(review);
  let isReady = false;
  let isDue = false;

  /** Everything that happens leads here, and only a change leads any further. */
  function review(): void {
    if (!isReady || isDue) return;
    isDue = true;
    queueMicrotask(() => {
      isDue = false;
      flushEvents();
      if (setting('item')) noteView(setting('item'));
      page.shop?.review();
      void page.fill();
    });
  }

  customElements.define(
    TAG,
    class extends RowElement {
      protected changed(): void {
        page.note(this);
        review();
      }
    },
  );

  const queue = window.alsobought?.queue ?? [];
  function run(): void {
    if (!isReady) return;
    const calls = queue.splice(0);
    // Answers go first, so that nothing is sent about a shopper who has since said no.
    for (const [name, answer] of calls) if (name === 'consent') answerConsent(answer);
    for (const [name, type, id] of calls) {
      const itemId = String(id);
      if (name === 'track') sendEvent(String(type), itemId, type === 'cart' ? listOf(itemId) : undefined);
    }
    whoIsHere();
    review();
  }
  // The page may have kept the object that stood in for this one.
  window.alsobought = Object.assign(window.alsobought ?? {}, {
    consent(answer: unknown) {
      queue.push(['consent', answer]);
      run();
    },
    track(type: string, itemId: string) {
      queue.push(['track', type, itemId]);
      run();
    },
  });

  void parsed.then(async () => {
    const answered = loadConsent(review).catch(() => undefined);
    whoIsHere();
    await answered;
    const platform = setting('platform');
    page.shop = platform === 'woocommerce' ? woocommerce(review) : platform === 'shopify' ? shopify(review) : undefined;
    isReady = true;
    for (const name of CONSENT_EVENTS) document.addEventListener(name, review);
    new MutationObserver(review).observe(document, { subtree: true, childList: true, attributeFilter: SETTINGS });
    setInterval(() => document.hidden || review(), LOOK_EVERY_MS);
    addEventListener('pageshow', ({ persisted }) => {
      if (persisted) page.refill();
      review();
    });
    run();
  });
}

// A theme may paste the script with each of its rows.
if (!customElements.get(TAG)) start();
