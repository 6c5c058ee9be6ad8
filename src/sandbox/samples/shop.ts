/** An outdoor shop: its products, its orders and its web site's events. */

import type { IJsonObject } from '../common/json';
import { round, type Random } from '../common/random';
import { label, sampleTime } from './labels';

interface IProduct extends IJsonObject {
  id: string;
  name: string;
  price: number;
}

const CATEGORIES = [
  { category: 'tents', kinds: ['Dome Tent', 'Tunnel Tent', 'Tarp'], low: 60, high: 620 },
  { category: 'packs', kinds: ['Daypack', 'Duffel', 'Hip Pack'], low: 25, high: 240 },
  { category: 'footwear', kinds: ['Boot', 'Trail Shoe', 'Sandal'], low: 40, high: 260 },
  { category: 'clothing', kinds: ['Rain Shell', 'Fleece', 'Base Layer'], low: 20, high: 320 },
  { category: 'cooking', kinds: ['Stove', 'Kettle', 'Pot Set'], low: 12, high: 130 },
  { category: 'lighting', kinds: ['Headlamp', 'Lantern', 'Torch'], low: 10, high: 90 },
  { category: 'sleeping', kinds: ['Sleeping Bag', 'Quilt', 'Air Mat'], low: 45, high: 480 },
  { category: 'climbing', kinds: ['Harness', 'Rope', 'Helmet'], low: 35, high: 220 }
];
const LINES = ['Alpine', 'Canyon', 'Coastal', 'Fjord', 'Glacier', 'Moorland', 'Summit', 'Tundra'];
const EDITIONS = ['Classic', 'Light', 'Pro', 'Compact'];
const COLOURS = ['black', 'blue', 'green', 'grey', 'orange', 'red'];
const PLACES = [
  { region: 'europe', city: 'Lisbon', country: 'PT' },
  { region: 'europe', city: 'Kraków', country: 'PL' },
  { region: 'europe', city: 'Zürich', country: 'CH' },
  { region: 'americas', city: 'Toronto', country: 'CA' },
  { region: 'americas', city: 'São Paulo', country: 'BR' },
  { region: 'asia-pacific', city: 'Osaka', country: 'JP' },
  { region: 'asia-pacific', city: 'Auckland', country: 'NZ' },
  { region: 'africa', city: 'Nairobi', country: 'KE' }
];

export function makeProducts(random: Random, count: number): IProduct[] {
  return Array.from({ length: count }, (_, index) => {
    const { category, kinds, low, high } = random.pick(CATEGORIES);
    return {
      id: label('product', index + 1),
      category,
      name: `${random.pick(LINES)} ${random.pick(kinds)} ${random.pick(EDITIONS)}`,
      colour: random.pick(COLOURS),
      price: round(random.integer(low, high) - 0.05, 2),
      stock: random.integer(0, 180),
      rating: random.decimal(3, 5, 1),
      onSale: random.chance(0.2)
    };
  });
}

export function makeOrders(random: Random, count: number, products: IProduct[]): IJsonObject[] {
  const customers = Array.from({ length: 80 }, (_, index) => ({
    customerId: label('customer', index + 1),
    ...random.pick(PLACES)
  }));
  return Array.from({ length: count }, (_, index) => {
    const { customerId, region, city, country } = random.pick(customers);
    const lines = Array.from({ length: random.integer(1, 4) }, () => {
      const { id, name, price } = random.pick(products);
      return { productId: id, name, quantity: random.integer(1, 3), unitPrice: price };
    });
    const total = lines.reduce((sum, line) => sum + line.quantity * line.unitPrice, 0);
    return {
      id: label('order', index + 1),
      region,
      customerId,
      placedAt: sampleTime(index * 140 + random.integer(0, 139)),
      status: random.pick(['delivered', 'delivered', 'delivered', 'shipped', 'paid', 'returned']),
      total: round(total, 2),
      lines,
      shipping: { method: random.pick(['standard', 'express']), address: { city, country } },
      tags: ['gift', 'promotion', 'member'].filter(() => random.chance(0.25))
    };
  });
}

/** Each type has its own properties, some are sparse or null, and `amount` is at times text. */
export function makeEvents(random: Random, count: number, products: IProduct[]): IJsonObject[] {
  const view = (): IJsonObject => ({
    type: 'view',
    page: `/products/${random.pick(products).id}`,
    referrer: random.pick(['search', 'newsletter', 'social', null]),
    durationMs: random.integer(400, 90_000)
  });
  const search = (): IJsonObject => ({
    type: 'search',
    terms: random.pick(random.pick(CATEGORIES).kinds).toLowerCase(),
    results: random.integer(0, 40),
    ...(random.chance(0.4) && { filters: { colour: random.pick(COLOURS) } })
  });
  const purchase = (): IJsonObject => {
    const { id, price } = random.pick(products);
    return {
      type: 'purchase',
      productIds: [id],
      amount: random.chance(0.15) ? price.toFixed(2) : price,
      coupon: random.chance(0.3) ? 'WINTER10' : null
    };
  };
  const failure = (): IJsonObject => ({
    type: 'error',
    error: { status: random.pick([404, 500, 503]), retried: random.chance(0.5) }
  });
  return Array.from({ length: count }, (_, index) => ({
    id: label('event', index + 1),
    ...random.pick([view, view, view, search, search, purchase, purchase, failure])(),
    sessionId: label('session', random.integer(1, 90)),
    time: sampleTime(index * 3 + random.next() * 3),
    ...(random.chance(0.7) && { device: random.pick(['phone', 'tablet', 'desktop']) })
  }));
}
