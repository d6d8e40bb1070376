import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import { chromium } from "playwright-core";
import { BOOK } from "./book";
import { CodeServer } from "./code-server";
import { PATIENCE_MS } from "./wait";
import { Workbench } from "./workbench";

/** Not a name that the preview's server knows, so the editor's proxy is as foreign to it as a remote one. */
const HOST = "editor.localhost";

const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-proxy-server",
  `--host-resolver-rules=MAP ${HOST} 127.0.0.1, MAP * ~NOTFOUND`,
];

interface Scene {
  code: CodeServer;
  home: string;
  folder: string;
  /** Opens the window on the folder. */
  launch: (settings?: object) => Promise<Workbench>;
}

async function play(name: string, body: (scene: Scene) => Promise<void>): Promise<void> {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), "docbook-vscode-")));
  const folder = path.join(home, "my bøøk");
  fs.mkdirSync(folder);
  for (const [file, content] of Object.entries(BOOK)) {
    fs.writeFileSync(path.join(folder, file), content);
  }
  const code = new CodeServer(home);
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: FLAGS });
  const page = await browser.newPage({
    viewport: { width: 1280, height: 760 },
    locale: "en-US",
    permissions: ["clipboard-read", "clipboard-write"],
  });
  page.setDefaultTimeout(PATIENCE_MS);
  try {
    const port = await code.start();
    const launch = async (settings = {}) => {
      code.configure(settings);
      await page.goto(`http://${HOST}:${port}/?folder=${encodeURIComponent(folder)}`);
      return new Workbench(page);
    };
    await body({ code, home, folder, launch });
  } catch (error) {
    await page.screenshot({ path: `test/output/${name.replace(/\W+/g, "-")}.png` }).catch(() => undefined);
    throw error;
  } finally {
    await browser.close();
    code.stop();
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  }
}

/** A test in a new editor, on a new copy of the book. */
export function scenario(name: string, body: (scene: Scene) => Promise<void>): void {
  test(name, () => play(name, body));
}
