import { resolve } from "node:path";
import ts from "typescript";

/** The files and folders that the compiler looks for in vain, for the imports that find nothing. */
export function awaitedPaths(sources: ts.SourceFile[], options: ts.CompilerOptions, host: ts.CompilerHost): string[] {
  const cache = ts.createModuleResolutionCache(host.getCurrentDirectory(), host.getCanonicalFileName, options);
  const awaited: string[] = [];
  const noting =
    (exists: (path: string) => boolean) =>
    (path: string): boolean => {
      const isFound = exists(path);
      if (!isFound) awaited.push(resolve(path));
      return isFound;
    };
  const notingHost = {
    ...host,
    fileExists: noting(ts.sys.fileExists),
    directoryExists: noting(ts.sys.directoryExists),
  };
  for (const { text, fileName: importer } of sources) {
    for (const { fileName: specifier } of ts.preProcessFile(text).importedFiles) {
      const isResolved = ts.resolveModuleName(specifier, importer, options, host, cache).resolvedModule;
      if (!isResolved) ts.resolveModuleName(specifier, importer, options, notingHost);
    }
  }
  return awaited;
}
