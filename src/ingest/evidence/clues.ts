/**
 * How a column is known where its name is none of the listed ones: by a word in its header, and by its values. The
 * patterns are tried on a header's words, in lower case and without accents or digits.
 */
import { readFlag } from '../cells/numbers.js';
import type { Values } from './values.js';

export interface Clue {
  /** The surest first. */
  words: RegExp[];
  not?: RegExp;
  /** `read` has the columns of the fields that are settled. */
  fits(values: Values, read: Map<string, Values>): boolean;
  /** A shop may have a column for each of its locations, and all count. */
  ofEachLocation?: boolean;
}

export type Clues = Record<string, Clue>;

/** Alternatives, with spaces or line breaks around the bars. */
const any = (...lists: string[]): RegExp =>
  new RegExp(lists.flatMap((list) => list.split('|').map((part) => part.trim())).join('|'), 'u');

const PRODUCT = `(?:item|product|article|artikel|produkt|produit|producto|articulo|prodotto|articolo|produto|urun|produk|barang|товар)`;
const NAME = `\\bname\\b | title | nombre | \\bnome?\\b | naam | nazwa | nazev | namn | navn | nimi | titel | titulo | titolo | bezeichnung
  | artikeltext | libelle | designation | denumire | megnevezes | \\badı | \\bnama\\b | имя | названи | наименовани | назва | 名称 | 品名 | 상품명`;
const CODE = `sku | \\b(?:ref|reference|referencia|riferimento|code|codigo|codice|cod|kod|kodu|kode|plu|model|mpn)\\b
  | art(?:ikel)? ?(?:nr|nummer) | (?:part|item|product) (?:number|no) | varenummer | cikkszam | артикул | код | 品番 | 货号 | 商品コート`;
const PRICE = `price | preis | prix | precio | prezzo | preco | prijs | \\bpris | \\bcena | \\bpret\\b | fiyat | harga | hinta | \\brate\\b | \\bpvp\\b
  | ^vk | tarif | цена | ціна | 価格 | 价格 | 单价 | 単価 | 售价 | 가격`;
const SELLING = `(?:retail|selling|sell|sales|regular|normal|default|base|list|lst|online|web|verkauf|venta|venda|vente|vendita|verkoop)`;
const WITH_TAX = `brutto | gross | \\bttc\\b | \\binc(?:l|luded|lusive)?\\b | con iva`;
const COST = `cost | kost | cout | custo | purchas | supply | supplier | buy | wholesale | einkauf | ^ek\\b | preis ek | achat | compra | acquist
  | inkoop | zakup | закуп | ^standard price | valuation | margin | profit`;
const FORMER_PRICE = `compare | msrp | \\brrp\\b | \\buvp\\b | \\bmrp\\b | \\b(?:old|was|original|alter?|ancien|anterior)\\b | pseudo | streich`;
const SALE_PRICE = `promo | oferta | offer | angebot | special | discounted | rebajado | scontato | \\bsale price`;
const TAX = `^tax | \\b(?:tax|vat|gst) (?:rate|amount|total|class|name|code)| mwst$ | steuersatz`;
const OF_OTHER_THINGS = `option | opcion | opzione | variant | variat | categor | kategor | brand | suppl | vendor | \\btax | seo | meta | page | imag
  | file | attribut | warehouse | account | location | store | outlet | custom | client | staff | user | employee | device | \\bunit | uom
  | ship | bill | currency | country | colou?r | group | parent | composite | included | modifier | coupon | discount | payment | point`;
const QUANTITY = `quantit | \\bqty\\b | \\bqte\\b | menge | anzahl | cantidad | \\bqtd | aantal | antal | ilosc | adet | jumlah | количеств | кол во | 数量`;
const MONEY = `amount | total | gesamt | revenue | sales | betrag | summe | umsatz | montant | importe | importo | valor | bedrag | сумма | 金額 | 金额`;

/** A column with one of these words holds no price, however its values look. */
export const NO_PRICE = any(
  COST,
  TAX,
  `weight | gewicht | peso | poids | rating | score | height | width | length | depth | volume
  | freight | shipping | discount | fee | percent | size | tax | stock | balance | refund | tip\\b`,
  QUANTITY,
);

export const DISCOUNT = any('discount | rabatt | remise | descuento | desconto | sconto | korting | скидк');

export const NO_TITLE = any(OF_OTHER_THINGS, 'note | comment | tag | keyword | author | reason | status | date');

const isCode = (values: Values): boolean => values.areCodes && !values.areDates;
const areAmounts = (values: Values): boolean => values.areAmounts;
const areTexts = (values: Values): boolean => values.areTexts;
/** A column that would take every product off sale is one that the shop does not keep. */
const saysYes = (values: Values): boolean => values.areFlags && values.share((cell) => readFlag(cell) === true) > 0;

const price: Clue = {
  words: [any(`(?=.*(?:${PRICE})).*(?:${WITH_TAX})`), any(`(?=.*(?:${PRICE})).*${SELLING}`), any(PRICE)],
  not: any(
    COST,
    FORMER_PRICE,
    SALE_PRICE,
    TAX,
    `discount | ship | \\b(?:min|max|id|type|point|date|level|tier|exchange|rules?)\\b | total | gesamt | per (?:kg|l)\\b | grundpreis`,
  ),
  fits: areAmounts,
};

const categories: Clue = {
  words: [
    any('categor | kategor | категори | 分类 | カテコリ'),
    any('group | gruppe | grupo | department | famil | collection | rubro | rayon | reparto | группа'),
  ],
  not: any('tax | steuer | \\bids?\\b | google | account | option | custom | price | uom | age group | kunde'),
  fits: areTexts,
};

const brand: Clue = {
  words: [
    any(
      'brand | marke\\b | marca | marque | \\bmerk\\b | marka | manufacturer | hersteller | fabrican | бренд | производител',
    ),
  ],
  not: any('\\bid\\b | part | number | code | card'),
  fits: areTexts,
};

export const stock: Clue = {
  words: [
    any(
      'stock | inventor | inventar | on hand | bestand | \\blager | existencia | estoque | giacenz | scorte | voorraad | \\bstok\\b | magazyn | остаток | запас | 在庫 | 库存 | current quantity | (?:qty|quantity) available',
    ),
    any(QUANTITY),
  ],
  not: any(
    `\\b(?:low|min|minimum|max|maximum|new|net|per|unit|pack|box|case|sold|order|last|id|code)\\b | reorder | restock | optim | opening | track
    | includ | inclus | composite | value | valuation | account | alert | warn | polic | status | safety | ideal | baj[oa] | bass[ae] | baixo | faible | mindest | melde | minim | laststock
    | forecast | previs | prevu | prognos | incoming | outgoing | reserv | committed`,
    PRICE,
    COST,
  ),
  fits: (values) => values.areNumbers,
  ofEachLocation: true,
};

const tracked: Clue = {
  words: [any('track | suivi | seguir | rastre | traccia | manage stock | stock management')],
  fits: (values) => values.areFlags,
};

/** In the order in which they choose. */
export const OF_PRODUCTS: Clues = {
  handle: {
    words: [any('slug | handle | identificador (?:de )?url | url key')],
    fits: (values) => values.share(/^[^\s/]+$/) >= 0.9,
  },
  item: {
    words: [any(`^(?:${PRODUCT} )?(?:id|token|uuid|identifier)$ | ^external id$ | ^id (?:\\w+ )?${PRODUCT}`)],
    fits: (values) => isCode(values) && values.filled > 0.9,
  },
  sku: {
    words: [any('sku'), any(CODE)],
    not: any(
      OF_OTHER_THINGS,
      'barr | \\bhsn?\\b | manufact | associat | related | linked | cross ?sell | up ?sell | bundle | child',
    ),
    fits: (values) => isCode(values) && values.distinct >= 0.8,
  },
  title: {
    words: [any(`(?=.*${PRODUCT}).*(?:${NAME})`), any(NAME)],
    not: NO_TITLE,
    fits: (values) => values.areTexts && (values.distinct >= 0.2 || values.cells.length < 10),
  },
  parent: {
    words: [any('parent | ^main | master | haupt | vater | padre | variant of')],
    fits(values, read) {
      const ids = new Set(['item', 'sku'].flatMap((field) => read.get(field)?.cells ?? []));
      const parents = values.cells.filter((cell) => cell !== '0');
      return (
        !/categor|group/.test(values.words) && parents.filter((cell) => ids.has(cell)).length > 0.7 * parents.length
      );
    },
  },
  rowKind: {
    words: [any('^(?:item|row|record|field)?(?: ?type)?$')],
    fits: (values) =>
      values.share(/^(?:product|variant|variation|sku|rule|image|video)$/i) === 1 && values.share(/^product$/i) > 0,
  },
  price,
  salePrice: {
    words: [any(`(?=.*(?:${PRICE})).*(?:${SALE_PRICE})`)],
    not: any('date | start | end | from'),
    fits: areAmounts,
  },
  listPrice: {
    words: [any(`(?=.*(?:${PRICE})).*(?:${FORMER_PRICE}) | ^(?:msrp|rrp|uvp|mrp)$`)],
    not: any(COST),
    fits: areAmounts,
  },
  tracked,
  inStock: {
    words: [
      any(
        '^(?:in|en|em) (?:stock|estoque|inventario)$ | vorratig | auf lager | op voorraad | na stanie | skladem | в наличии | в наявності',
      ),
    ],
    fits: saysYes,
  },
  stock,
  published: {
    words: [
      any(
        '^(?:(?:is|product) )?(?:active|visible|published|actif|aktiv|activo|attivo|ativo|actief|sale ok)$ | mostrar en | exibir na | ^(?:pub+lica[dt]o|publie|veroffentlicht|опубликован)$',
      ),
      any('^enabled | for sale | allow purchase | disponib.* (?:vent|vend) | can be sold'),
    ],
    fits: saysYes,
  },
  status: { words: [any(`^(?:(?:${PRODUCT}|listing) )?(?:status|state|statut|estado|stato)$`)], fits: saysYes },
  discontinued: { words: [any('^(?:is )?(?:archived|disabled|inactive|deleted)$')], fits: (values) => values.areFlags },
  categories: {
    ...categories,
    words: [...categories.words, any('^type$')],
    fits: (values) => values.areTexts && (values.words !== 'type' || new Set(values.cells).size > 3),
  },
  brand,
  description: {
    words: [any('descri | beschreib | omschrijving | \\bopis | beskriv | описани | 説明 | 描述')],
    not: any('meta | seo | imag | purchas'),
    fits: areTexts,
  },
  image: { words: [any('imag | photo | foto | picture | bild'), /^/], fits: (values) => values.areImages },
  url: {
    words: [any('url | link')],
    not: any('imag | video | photo | thumb | file'),
    fits: (values) => values.share(/^https?:\/\//) >= 0.9 && values.distinct > 0.5,
  },
};

export const OF_STOCK: Clues = { stock };

const ORDER = `order | receipt | invoice | ticket | transaction | \\bbill\\b | \\bcheck\\b | \\bsale\\b | bestell | auftrag | beleg | rechnung | \\bbon\\b | commande | factur
  | pedido | recibo | venta | venda | ordine | scontrino | ricevuta | zamowieni | objednav | siparis | pesanan | заказ | чек | 注文 | 订单`;
const NUMBER = `\\b(?:id|no|nr|n|num|number|numero|numer|ref|reference|code|name)\\b | nummer | номер | 番号 | 号`;
const CUSTOMER = `customer | client | buyer | member | kunde | klant | klient | musteri | pelanggan | клиент | покупател | 顧客 | 客户`;

export const OF_ORDERS: Clues = {
  order: {
    words: [any(`(?=.*(?:${ORDER})).*(?:${NUMBER})`), any(`^(?:${ORDER})\\w*$ | ^increment id$`)],
    not: any(PRODUCT, CUSTOMER, QUANTITY, 'line | detail | position | status | type | date | total | sort | reorder'),
    fits: isCode,
  },
  user: {
    words: [any(`(?=.*(?:${CUSTOMER})).*(?:${NUMBER})`)],
    not: any('name | phone | group | tax | order | vat | note | post | zip'),
    fits: isCode,
  },
  email: {
    words: [any('mail | correo'), /^/],
    not: any('staff | employee | seller | cashier | vendor | suppl | by$'),
    fits: (values) => values.share(/^[^\s@]+@[^\s@]+\.\w+$/) >= 0.9,
  },
  time: {
    words: [any(ORDER, 'creat | sold | placed'), /^/],
    not: any('birth | ship | deliver | due | updat | modif | cancel | refund | expir'),
    fits: (values) => values.areDates && values.filled > 0.3,
  },
  quantity: {
    words: [any(QUANTITY, '^(?:count|units sold|pieces|stuck)$')],
    not: any('stock | refund | return | cancel | total | per | ship | invoiced'),
    fits: (values) => values.areNumbers,
  },
  sku: {
    words: [any('sku'), any(`(?=.*${PRODUCT}).*(?:${CODE}) | артикул | 品番 | 货号`)],
    not: any('order | line | parent | tax'),
    fits: isCode,
  },
  name: {
    words: [any(`(?=.*${PRODUCT}).*(?:${NAME}) | 品名 | 商品名称 | наименовани | ^(?:(?:menu|line) )?${PRODUCT}$`)],
    not: any('categor | option | variant | type | group | brand'),
    fits: areTexts,
  },
  price: { ...price, words: [any(`(?=.*(?:${PRICE})).*(?:unit|einzel|net)`), any(PRICE)] },
  lineTotal: {
    words: [
      any(`(?=.*(?:${MONEY})).*\\bnet`),
      any(`(?=.*(?:${MONEY})).*(?:line|item|row|position|price|sub)`),
      any(MONEY),
    ],
    not: any(
      COST,
      ORDER.replace('\\bsale\\b |', '').replace('venta | venda |', ''),
      QUANTITY,
      'tax | vat | discount | ship | refund | fee | paid | grand | weight | tip\\b | channel | \\bid\\b',
    ),
    fits(values, read) {
      const order = read.get('order');
      // An order's own total is the same in each of its lines.
      const isOfOrder = order !== undefined && order.distinct < 0.9 && !order.repeatsWithOther(values);
      return !read.has('price') && values.areAmounts && !isOfOrder;
    },
  },
};
