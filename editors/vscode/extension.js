const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function start() {
  const command = vscode.workspace.getConfiguration("gft").get("compilerPath");
  client = new LanguageClient("gft", "GFT", { command, args: ["lsp"] }, {
    documentSelector: [
      { language: "gft", scheme: "file" },
      { language: "gft", scheme: "untitled" },
    ],
  });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage("Cannot start gftc. Put it on the PATH, or give its path in the setting gft.compilerPath.");
  }
}

async function stop() {
  if (client?.isRunning()) {
    await client.stop();
  }
}

async function restart() {
  await stop();
  await start();
}

exports.activate = (context) => {
  context.subscriptions.push(
    vscode.commands.registerCommand("gft.restartServer", restart),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("gft.compilerPath") && restart()),
  );
  return start();
};

exports.deactivate = stop;
