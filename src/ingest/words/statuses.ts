/** What shops call an order that is no purchase, in English, German, French, Spanish, Italian, Portuguese and Dutch. */
import type { OrderStatus } from '../../domain.js';
import { wordsIn } from './words.js';

/** Each is tried on the status's words, joined without spaces. The first that fits counts. */
const MEANINGS: [OrderStatus, RegExp][] = [
  [
    'unpaid',
    /quot(?:e|ation)|^estimate|^angebot|^devis|^presupuesto|^preventivo|^offerte|(?:pending|awaiting)(?:deposit|approval)/,
  ],
  // Part of the order stands, or nothing has been decided yet.
  [
    'paid',
    /^(?:partial|partly|teil|parcial|parzial|gedeeltelijk)|partiel|parcial|request|^(?:not|no|un)(?:cancel|refund)/,
  ],
  [
    'refunded',
    /refunded|^(?:full)?refund$|^return(?:ed)?$|returnedto|chargeback|erstatt|retourniert|rembours|reembols|devuelt|devolvid|rimbors|terugbetaald/,
  ],
  [
    'cancelled',
    /cancel|^void|expired|trash|deleted|rejected|^unavailable|fraud|storn|abgebrochen|annul|anulad|corbeille|papelera/,
  ],
  [
    'unpaid',
    /unpaid|notpaid|^pending$|^draft|checkoutdraft|abandoned|^failed|declined|hold(?:ed)?$|^(?:pending|awaiting|waitingfor)(?:check|bankwire|paypal)?payment|^payment(?:pending|failed|error|review|due)/,
  ],
  [
    'unpaid',
    /ausstehend|unbezahlt|fehlgeschlagen|wartestellung|entwurf|^(?:en)?attente(?:d[eu]paiement|paiement)?$|impaye|nonpaye|echou|erreurdepaiement|brouillon/,
  ],
  [
    'unpaid',
    /^pendiente(?:depago)?$|^enespera$|fallid|borrador|attesadipagamento|insospeso|fallit|pendente$|aguardandopagamento|malsucedido|wachtendopbetaling|mislukt/,
  ],
];

/** Any other status, such as `Shipped`, is that of a paid order. */
export function statusMeant(status: string): OrderStatus {
  const joined = wordsIn(status.replace(/^wc-/, '')).join('');
  return MEANINGS.find(([, pattern]) => pattern.test(joined))?.[0] ?? 'paid';
}
