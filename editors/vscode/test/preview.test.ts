import assert from "node:assert/strict";
import { scenario } from "./support/scenario";
import { eventually } from "./support/wait";

scenario("the preview is live, jumps both ways, and follows the theme and a restart", async ({ launch }) => {
  const window = await launch();
  const { page, preview } = window;
  await window.openChapter("one.xml");
  await page.getByRole("button", { name: "Open Preview to the Side" }).click();
  await preview.locator("html[data-theme=light]").waitFor();
  await preview.getByText("Déjà vu à l'été").waitFor();

  await window.open("one.xml", "DocBook");
  await window.goTo(3, 9);
  await page.keyboard.type("Spring tide. ");
  await preview.getByText("Spring tide. See").waitFor();

  await preview.getByText("Moorings").dblclick();
  await page.locator(".editor-group-container").first().locator(".tab.active", { hasText: "two.xml" }).waitFor();
  await window.status("Ln 5, Col 19").waitFor();

  const isInView = () =>
    preview.getByText("Lighthouse").evaluate((node) => {
      const { top } = node.getBoundingClientRect();
      return top >= 0 && top < innerHeight;
    });
  assert.equal(await isInView(), false);
  await window.openChapter("two.xml");
  await window.goTo(66, 10);
  await eventually(async () => {
    assert.ok(await isInView());
  });

  await page.locator(".tab", { hasText: "DocBook Preview" }).click({ button: "middle" });
  await page.locator("iframe.webview").waitFor({ state: "detached" });
  await window.openChapter("one.xml");
  await page.keyboard.press("Control+k");
  await page.keyboard.press("v");
  await preview.getByText("Spring tide. See").waitFor();

  await window.command("Preferences: Toggle between Light/Dark Themes");
  await preview.locator("html[data-theme=dark]").waitFor();

  const address = () => preview.locator("html").evaluate(() => location.href);
  const before = await address();
  await window.command("DocBook: Restart Server");
  await eventually(async () => {
    assert.notEqual(await address(), before);
  });
  await preview.getByText("Spring tide. See").waitFor();
});
