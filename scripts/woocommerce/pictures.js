// A picture for each product of shop.php, larger than a card needs.
import { join } from 'node:path';

/** In the order of its departments and their products. */
const SIGNS = ['⛺ 📌 🛌 🧘 🔦 🪑', '🍳 🧂 🔪 🪵 🫖 🎽', '🪴 🌱 🥫 🧶 🪚 🧤'];

export async function drawPictures(page, folder) {
  await page.setViewportSize({ width: 900, height: 900 });
  for (const [at, sign] of SIGNS.join(' ').split(' ').entries()) {
    const look = `margin: 0; font: 420px/900px sans-serif; text-align: center; background: hsl(${at * 47} 35% 91%)`;
    await page.setContent(`<body style="${look}">${sign}`);
    await page.screenshot({ path: join(folder, `product-${at}.jpg`) });
  }
  await page.close();
}
