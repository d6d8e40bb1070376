import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { scenario } from "./support/scenario";
import { eventually } from "./support/wait";
import { BRIEFLY } from "./support/workbench";

scenario(
  "a missing server gives one message, a dead one comes back a few times, and none outlives the editor",
  async (scene) => {
    const { code, home } = scene;
    const onlyServer = () =>
      eventually(() => {
        const [server, ...others] = code.servers();
        assert.ok(server && others.length === 0);
        return server;
      });
    fs.renameSync(code.bundledServer, path.join(home, "docbook-ls"));
    const window = await scene.launch();
    const restartAfter = async (message: string) => {
      await window.errorMessages.filter({ hasText: message }).waitFor();
      await window.status("DocBook stopped").waitFor();
      assert.equal(await window.errorMessages.count(), 1);
      await window.errorMessages.getByRole("button", { name: "Restart" }).click();
      await window.status("old.sgml · DocBook SGML 4.1").waitFor();
    };

    await window.open("old.sgml", "SGML");
    await window.status("DocBook stopped").waitFor();
    fs.mkdirSync(path.join(home, "bin"));
    fs.renameSync(path.join(home, "docbook-ls"), path.join(home, "bin/docbook-ls"));
    await restartAfter("Put one on PATH");

    for (let deaths = 0; deaths < 3; deaths++) {
      const { pid } = await onlyServer();
      process.kill(pid, "SIGKILL");
      await eventually(async () => {
        assert.notEqual((await onlyServer()).pid, pid);
      });
      await window.status("old.sgml · DocBook SGML 4.1").waitFor();
      assert.equal(await window.errorMessages.count(), 0);
    }
    process.kill((await onlyServer()).pid, "SIGKILL");
    await restartAfter("stopped unexpectedly");

    await window.command("DocBook: Show Log");
    await window.page.locator('.part.panel select:has(option:checked:text-is("DocBook"))').first().waitFor();

    const { pid, parent } = await onlyServer();
    process.kill(parent, "SIGKILL");
    await eventually(() => {
      assert.ok(!fs.existsSync(`/proc/${String(pid)}/exe`));
    });
  },
);

scenario("a workspace chooses the server only once it is trusted", async ({ code, folder, launch }) => {
  const mark = path.join(folder, "ran");
  // It answers as a server would, and then fails to be one.
  fs.writeFileSync(path.join(folder, "own"), `#!/bin/sh\ntouch '${mark}'\n[ "$1" = --version ]\n`, { mode: 0o755 });
  fs.mkdirSync(path.join(folder, ".vscode"));
  const settings = { "docbook.server.path": path.join(folder, "own") };
  fs.writeFileSync(path.join(folder, ".vscode/settings.json"), JSON.stringify(settings));
  const window = await launch({ "security.workspace.trust.enabled": true });

  await window.status("Restricted Mode").waitFor();
  await window.openChapter("one.xml");
  assert.ok(!fs.existsSync(mark));

  await window.status("Restricted Mode").click();
  await window.page
    .getByRole("button", { name: /^Trust\b/ })
    .first()
    .click();
  await eventually(async () => {
    assert.ok(fs.existsSync(mark));
    assert.deepEqual(code.servers(), []);
    assert.match((await window.errorMessages.allTextContents()).join("\n"), /^[^\n]*stopped as it started[^\n]*$/);
  });
});

scenario("the status bar and a command explain how a file is checked", async (scene) => {
  const window = await scene.launch();
  await window.open("old.sgml", "SGML");
  const reason = "old.sgml: it is a whole document";
  const item = window.status("old.sgml · DocBook SGML 4.1");
  await item.waitFor();
  // While the status bar fills, the item can move from under the pointer.
  await eventually(async () => {
    await item.hover(BRIEFLY);
    await window.page.locator(".monaco-hover", { hasText: reason }).waitFor(BRIEFLY);
  });
  await window.command("DocBook: Explain How This File Is Checked");
  await window.page.locator(".view-line", { hasText: "whole" }).waitFor();
});
