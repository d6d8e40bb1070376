import assert from "node:assert/strict";
import type { Workbench } from "./support/workbench";
import { scenario } from "./support/scenario";
import { eventually } from "./support/wait";

const PREVIEW_TAB = "Preview two.xml";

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

  await page.locator(".tab", { hasText: PREVIEW_TAB }).click({ button: "middle" });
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

function scrollOf({ preview }: Workbench): Promise<number> {
  return preview.locator("html").evaluate(() => scrollY);
}

/** Opens a new file in front of the preview. */
async function coverPreview(window: Workbench): Promise<void> {
  await window.switchTo(PREVIEW_TAB);
  await window.command("File: New Untitled Text File");
  await window.page.locator(".tab:not(.active)", { hasText: PREVIEW_TAB }).waitFor();
}

scenario("the preview scrolls with the editor, and is at home in it", async ({ launch, code }) => {
  const window = await launch({ "workbench.trustedDomains.promptInTrustedWorkspace": false });
  const { page, preview } = window;
  await window.openChapter("two.xml");
  await window.command("DocBook: Open Preview to the Side");
  await preview.locator(".ui-cursor").waitFor();

  const start = await scrollOf(window);
  await window.editor.hover();
  await eventually(async () => {
    await page.mouse.wheel(0, 100);
    assert.ok((await scrollOf(window)) > start + 300);
  });
  const line = await window.topLine();
  // To hover over anything in the page, Playwright would first scroll it.
  await page.locator("iframe.webview").hover();
  await eventually(async () => {
    await page.mouse.wheel(0, 100);
    assert.ok((await window.topLine()) > line + 10);
  });

  await preview.getByText("Lighthouse").click();
  await page.keyboard.press("Control+f");
  await page.keyboard.type("water");
  await preview.getByText("of 60").waitFor();
  await page.keyboard.press("Escape");

  const opened = page.context().waitForEvent("request", (request) => request.url().endsWith("/chart"));
  await preview.getByText("Chart").click();
  await page
    .getByRole("button", { name: "Open", exact: true })
    .click({ timeout: 3000 })
    .catch(() => undefined);
  await opened;
  await page.bringToFront();

  await preview.getByText("Lighthouse").click();
  const place = await scrollOf(window);
  await page.keyboard.press("Control+Shift+p");
  await page.locator(".quick-input-box input").waitFor();
  await window.command("Preferences: Toggle between Light/Dark Themes");
  await eventually(async () => {
    const paper = await window.style(preview.locator("body"), "background-color");
    assert.equal(paper, "rgb(31, 31, 31)");
  });
  await coverPreview(window);
  await window.switchTo(PREVIEW_TAB);
  // The editor may have levelled the page with its own top line.
  const twoParagraphs = 80;
  assert.ok(Math.abs((await scrollOf(window)) - place) < twoParagraphs);

  const [server] = code.servers();
  assert.ok(server);
  process.kill(server.pid, "SIGKILL");
  await preview.locator("[data-disconnected]").waitFor();
  await preview.locator("[data-disconnected]").waitFor({ state: "detached" });

  await window.reload();
  await preview.getByText("Lighthouse").waitFor();

  await coverPreview(window);
  await window.reload();
  await window.switchTo(PREVIEW_TAB);
  await preview.getByText("Lighthouse").waitFor();
});
