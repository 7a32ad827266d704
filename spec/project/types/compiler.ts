import { join } from "node:path";
import ts from "typescript";

const home = process.cwd();

const OPTIONS = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  lib: ["lib.es2023.d.ts", "lib.dom.d.ts"],
  types: ["xrm"],
  typeRoots: [join(home, "node_modules/@types")],
  paths: { "xrm-formwright": [join(home, "src/index.ts")] },
  strict: true,
  noUncheckedIndexedAccess: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  noUnusedLocals: true,
  declaration: true,
};

const UNUSED = [6133, 6192, 6196, 6198];

/** `same<Wanted>()(value)` compiles only if the value has exactly that type. */
const SAME = `
type Equal<A, B> = (<T>() => T extends A ? 1 : 0) extends <T>() => T extends B ? 1 : 0 ? true : false;
declare function same<Wanted>(): <Got>(value: Got, ...differs: Equal<Got, Wanted> extends true ? [] : [Got]) => void;
declare function typeOf<Type>(): Type;
`;

const registry = ts.createDocumentRegistry();
let version = 0;

/** An editor on a folder of generated files, which are given as text. `prelude` goes before every script. */
export function createCompiler(generated, prelude = "", options = {}) {
  const pathOf = (name) => join(home, ".cache/types", name).replaceAll("\\", "/");
  const files = new Map();
  const put = (name, text) => files.set(pathOf(name), { text, version: String(++version) });
  for (const [name, text] of generated) put(name, text);
  const script = pathOf("script.ts");
  const read = (path) => files.get(path)?.text ?? ts.sys.readFile(path);
  const service = ts.createLanguageService(
    {
      getCompilationSettings: () => ({ ...OPTIONS, ...options }),
      getScriptFileNames: () => [...files.keys()],
      getScriptVersion: (path) => files.get(path)?.version ?? "0",
      getScriptSnapshot: (path) => (read(path) === undefined ? undefined : ts.ScriptSnapshot.fromString(read(path))),
      getCurrentDirectory: () => home,
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      fileExists: (path) => files.has(path) || ts.sys.fileExists(path),
      readFile: read,
    },
    registry,
  );
  const problemsIn = (path) => [...service.getSyntacticDiagnostics(path), ...service.getSemanticDiagnostics(path)];
  const textOf = ({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n");
  const open = (code) => {
    const text = `${prelude}\n${SAME}\n${code}\nexport {};`;
    put("script.ts", text.replace("‸", ""));
    return text;
  };

  /** The script's errors, each with the line that it is on. */
  function check(code) {
    const lines = open(code).split("\n");
    return problemsIn(script)
      .filter(({ code }) => !UNUSED.includes(code))
      .map((problem) => ({
        line: lines[problem.file.getLineAndCharacterOfPosition(problem.start).line].trim(),
        message: textOf(problem),
      }));
  }

  return {
    generatedProblems: () => [...generated.keys()].flatMap((name) => problemsIn(pathOf(name)).map(textOf)),
    accepts(code) {
      expect(
        check(code)
          .map(({ line, message }) => `${line}\n${message}`)
          .join("\n\n"),
      ).toBe("");
    },
    /** Each case is a line of code, and a part of the one short error that it must give. */
    refuses(...cases) {
      const errors = check(cases.map(([line]) => line).join("\n"));
      for (const [line, part] of cases) {
        const messages = errors.filter((error) => error.line === line).map(({ message }) => message);
        const isRight = messages.length === 1 && messages[0].includes(part) && messages[0].length < 420;
        expect(isRight)
          .withContext(`${line}\nshould say ${part}, and says:\n${messages.join("\n")}\n`)
          .toBeTrue();
      }
    },
    /** What the editor offers at the ‸. */
    completions(code) {
      const position = open(code).indexOf("‸");
      return service.getCompletionsAtPosition(script, position, {})?.entries.map(({ name }) => name) ?? [];
    },
  };
}

/** Runs a module. `modules` has what it imports, types aside. */
export function evaluate(source, modules = {}) {
  const exports = {};
  const { outputText } = ts.transpileModule(source, { compilerOptions: { module: "commonjs", target: "es2022" } });
  new Function("exports", "require", outputText)(exports, (name) => modules[name]);
  return exports;
}
