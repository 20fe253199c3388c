// node drive_page.mjs PLAYWRIGHT CHROMIUM URL SCREENSHOT: plays the page by keys, pad and touch, and prints what happened.
import { createRequire } from "node:module";

const [playwright, executablePath, url, screenshot] = process.argv.slice(2);
const { chromium } = createRequire(import.meta.url)(playwright);
const browser = await chromium.launch({
  executablePath,
  args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic", "--disable-background-networking"],
});
const page = await browser.newPage({ viewport: { width: 640, height: 360 }, hasTouch: true });
page.setDefaultTimeout(120_000);
const report = { errors: [] };
page.on("pageerror", (error) => report.errors.push(error.message));
page.on("console", (message) => message.type() === "error" && report.errors.push(message.text()));
const position = () => page.evaluate(() => hangtime.player.position);
const state = () => page.evaluate(() => ({ ...document.body.dataset }));
const until = (condition, argument) => page.waitForFunction(condition, argument);
const runsBeyond = (z) => until((least) => hangtime.player.position[2] > least, z);

async function restart() {
  await page.keyboard.press("r");
  await until(() => document.body.dataset.state === "welcome");
}

try {
  await page.goto(url);
  await until(() => document.body.dataset.state === "welcome");
  report.start = await position();
  const ahead = report.start[2] + 1;

  await page.keyboard.down("w");
  await runsBeyond(ahead + 2);
  await page.keyboard.down("Space");
  await until(() => hangtime.player.jumping);
  await page.screenshot({ path: screenshot });
  report.keys = { position: await position(), ...(await state()), clock: await page.textContent("#clock") };
  await page.keyboard.up("Space");
  await page.keyboard.up("w");

  await restart();
  await page.evaluate(() => (navigator.getGamepads = () => [null, { mapping: "standard", axes: [0.7, -0.7, 0, 0], buttons: [] }]));
  await runsBeyond(ahead);
  report.pad = { position: await position(), ...(await state()) };
  await page.evaluate(() => (navigator.getGamepads = () => []));

  await restart();
  const session = await page.context().newCDPSession(page);
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x: 150, y: 250 }] });
  await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [{ x: 110, y: 200 }] });
  await runsBeyond(ahead);
  report.touch = { position: await position(), ...(await state()) };
} catch (error) {
  report.errors.push(error.message);
} finally {
  await browser.close();
}
console.log(JSON.stringify(report));
