import { readFileSync } from "node:fs";
import { createWorkbook } from "../../workbooks/workbook.ts";
import { cellOf, expect } from "./fixtures.ts";
import { test } from "./hosts.ts";
import { drop, valueOf } from "./workbench.ts";

test.use({ serviceWorkers: "allow" });

test("the page works offline after one visit, and takes a new build without breaking an open tab", async ({
  page,
  context,
  product,
}) => {
  const path = (file) => new URL(file, product.workbench).pathname;
  const cacheCount = (tab) => tab.evaluate(async () => (await caches.keys()).length);
  await page.goto(`${product.workbench}?new`);
  await page.waitForFunction(() => navigator.serviceWorker.controller);

  product.files[path("index.html")] = readFileSync("dist/index.html", "utf8").replace(
    "<html",
    "<html data-newer",
  );
  product.files[path("service-worker.js")] = readFileSync("dist/service-worker.js", "utf8").replace(
    '"version":"',
    '"version":"newer',
  );
  const second = await context.newPage();
  await second.goto(`${product.workbench}?new`);
  await expect(second.locator("html[data-newer]")).toBeAttached();
  await second.evaluate(async () => (await navigator.serviceWorker.ready).update().then(() => {}));
  await expect
    .poll(() => second.evaluate(async () => Boolean((await navigator.serviceWorker.ready).waiting)))
    .toBe(true);
  expect(await cacheCount(second)).toBe(2);
  // From outside the build's folder, this tab can watch the workers without holding on to the old one.
  product.files["/outside.html"] = "<!doctype html><title>Outside</title>";
  await second.goto(`${product.origin}/outside.html`);

  product.stop();
  const cells = [{ name: "root", kind: "code", code: "Math.sqrt(81)" }];
  await drop(page, "code.fluxbook.json", JSON.stringify(createWorkbook("Offline", cells)));
  await expect(valueOf(page, "root")).toHaveText("9");

  await page.goto("about:blank");
  // A visit in the very moment at which one worker replaces the other can stall, so the test waits that out.
  const states = async (scope) => {
    const { active, waiting } = await navigator.serviceWorker.getRegistration(scope);
    return [active?.state, waiting?.state];
  };
  await expect.poll(() => second.evaluate(states, product.workbench)).toEqual(["activated", undefined]);
  expect(await cacheCount(second)).toBe(1);
  await page.goto(`${product.workbench}?example=welcome`);
  await expect(cellOf(page, "levels").locator(".chart svg")).toBeVisible();
  await page.goto(`${product.workbench}manual/`);
  await expect(page.getByRole("navigation")).toContainText("Sharing and embedding");
});
