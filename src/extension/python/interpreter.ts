import * as vscode from 'vscode';

/** The part of the Python extension's API that is used here. */
interface PythonApi {
  readonly environments: {
    getActiveEnvironmentPath(resource: vscode.Uri): { readonly path: string };
    resolveEnvironment(path: { readonly path: string }): Promise<{ executable: { uri?: vscode.Uri } } | undefined>;
  };
}

/** The one that the Python extension has selected for the script, or else the setting's, or else the one on PATH. */
export async function interpreterFor(script: vscode.Uri): Promise<string> {
  // A Python extension that fails has selected nothing.
  const selected = await selectedFor(script).catch(() => undefined);
  const configured = vscode.workspace.getConfiguration('conefix', script).get<string>('python.interpreter');
  return selected ?? (configured || (process.platform === 'win32' ? 'python' : 'python3'));
}

async function selectedFor(script: vscode.Uri): Promise<string | undefined> {
  const api = await vscode.extensions.getExtension<PythonApi>('ms-python.python')?.activate();
  const environment = await api?.environments.resolveEnvironment(api.environments.getActiveEnvironmentPath(script));
  return environment?.executable.uri?.fsPath;
}
