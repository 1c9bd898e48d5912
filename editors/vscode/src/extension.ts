// Starts `bl2go lsp` for BLAStoff documents. Everything but highlighting comes from that server.
import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    commands.registerCommand("blastoff.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("blastoff.path") && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  const old = client;
  client = undefined;
  if (old?.isRunning()) await old.stop();
}

async function restart(): Promise<void> {
  await deactivate();
  const command = workspace.getConfiguration("blastoff").get("path", "bl2go");
  client = new LanguageClient(
    "blastoff",
    "BLAStoff",
    { command, args: ["lsp"] },
    {
      documentSelector: [
        { language: "blastoff", scheme: "file" },
        { language: "blastoff", scheme: "untitled" },
      ],
    },
  );
  try {
    await client.start();
  } catch {
    void offerSetting(command);
  }
}

async function offerSetting(command: string): Promise<void> {
  const message = `Could not run "${command} lsp". Install bl2go, or say where it is.`;
  if (await window.showErrorMessage(message, "Set the path")) {
    await commands.executeCommand("workbench.action.openSettings", "blastoff.path");
  }
}
