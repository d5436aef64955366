// Starts `dcfg lsp` for .dcfg files.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = (context) => {
  const command = vscode.workspace.getConfiguration("dcfg").get("path");
  const fileEvents = vscode.workspace.createFileSystemWatcher("**/*.{dcfg,cfg,pcfg,fcfg}");
  context.subscriptions.push(fileEvents);
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "dcfg" }));
  const options = { documentSelector, synchronize: { fileEvents } };
  client = new LanguageClient("dcfg", "dcfg", { command, args: ["lsp"] }, options);
  return client.start();
};

exports.deactivate = () => client?.stop();
