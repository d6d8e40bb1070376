// What a user does and sees in the window.

import assert from "node:assert/strict";
import type { FrameLocator, Locator, Page } from "playwright-core";
import { eventually } from "./wait";

/** For a step that is tried again if the window was not ready for it. */
export const BRIEFLY = { timeout: 3000 };

export class Workbench {
  constructor(readonly page: Page) {}

  get editor(): Locator {
    return this.page.locator(".editor-group-container.active .editor-instance > .monaco-editor");
  }

  get preview(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame").frameLocator("iframe");
  }

  get errorMessages(): Locator {
    return this.page.locator(".notifications-toasts .notification-list-item:has(.codicon-error)");
  }

  status(text: string | RegExp): Locator {
    return this.page.locator(".statusbar-item").filter({ hasText: text });
  }

  /** The tab of this name, while it is in front in the group that has the focus. */
  activeTab(name: string): Locator {
    return this.page.locator(".editor-group-container.active .tab.active", { hasText: name });
  }

  /** The first token on the screen that has this text. */
  token(text: string): Locator {
    return this.editor.locator(".view-line > span > span").filter({ hasText: text }).first();
  }

  style(element: Locator, property: string): Promise<string> {
    return element.evaluate((node, name) => getComputedStyle(node).getPropertyValue(name), property);
  }

  async open(name: string, language: string): Promise<void> {
    await eventually(async () => {
      await this.page.getByRole("treeitem", { name, exact: true }).dblclick(BRIEFLY);
      await this.editor.and(this.page.locator(`[data-uri$="/${name}"].focused`)).waitFor(BRIEFLY);
    });
    await this.status(new RegExp(`^\\s*${language}\\s*$`)).waitFor();
  }

  /** Opens a file, and waits until the server has reported on it in its final language. */
  async openChapter(name: string): Promise<void> {
    await this.open(name, "DocBook");
    await this.status("book.xml · DocBook XML 4.5").waitFor();
  }

  async switchTo(name: string): Promise<void> {
    await this.page.locator(".tab", { hasText: name }).click();
    await this.activeTab(name).waitFor();
  }

  /** The command saves the layout first. The browser's own reload may restore one that is seconds old. */
  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent("load"), this.command("Developer: Reload Window")]);
  }

  async command(title: string): Promise<void> {
    await eventually(async () => {
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(`>${title}`, BRIEFLY);
      await this.choice(title).waitFor(BRIEFLY);
    });
    await this.choice(title).click();
  }

  choice(label: string): Locator {
    return this.page.locator(".quick-input-list .label-name").getByText(label, { exact: true }).first();
  }

  async pick(label: string): Promise<void> {
    // The Command Palette has the same box, and may not have closed yet.
    await eventually(async () => {
      await this.page.locator(".quick-input-box input:not([placeholder^='Type the name'])").fill(label, BRIEFLY);
      await this.choice(label).waitFor(BRIEFLY);
    });
    await this.choice(label).click();
  }

  async goTo(line: number, column: number): Promise<void> {
    await eventually(async () => {
      await this.page.keyboard.press("Control+g");
      await this.page.locator(".quick-input-box input").fill(`:${String(line)}:${String(column)}`, BRIEFLY);
      await this.page
        .locator(".quick-input-list")
        .getByText(`Go to line ${String(line)} `)
        .waitFor(BRIEFLY);
    });
    await this.page.keyboard.press("Enter");
    await this.status(`Ln ${String(line)}, Col ${String(column)}`).waitFor();
  }

  async complete(label: string): Promise<void> {
    await this.page.locator(".suggest-widget.visible .label-name").getByText(label, { exact: true }).click();
  }

  async rename(name: string): Promise<void> {
    const input = this.page.locator(".rename-box input");
    await eventually(async () => {
      await this.page.keyboard.press("F2");
      await input.waitFor(BRIEFLY);
    });
    await input.fill(name);
    await input.press("Enter");
  }

  /** Pastes data of these types, as the clipboard would give it. An image's data is its text. */
  async paste(data: Record<string, string>): Promise<void> {
    await this.page.evaluate((data) => {
      const clipboardData = new DataTransfer();
      for (const [type, text] of Object.entries(data)) {
        if (type.startsWith("image/")) {
          clipboardData.items.add(new File([text], "image.png", { type }));
        } else {
          clipboardData.setData(type, text);
        }
      }
      const event = new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true });
      document.activeElement?.dispatchEvent(event);
    }, data);
  }

  /** The number of the first line in the leftmost editor's window. */
  async topLine(): Promise<number> {
    return Math.min(
      ...(
        await this.page
          .locator(".editor-instance")
          .first()
          .locator(".margin-view-overlays .line-numbers")
          .allTextContents()
      ).map(Number),
    );
  }

  async shows(text: string): Promise<void> {
    await eventually(async () => {
      const shown = (await this.editor.locator(".view-line").allTextContents()).join("\n").replaceAll("\u00a0", " ");
      assert.ok(shown.includes(text), `${text} is not in\n${shown}`);
    });
  }
}
