/** The syntax of some exported functions, and of all that they import. */
import { createRequire } from "node:module";
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import type { AnyNode, FunctionDeclaration, Identifier } from "acorn";
import { Untranslatable } from "./values.ts";

export interface Export {
  /** From the package's root, as a .ts file. */
  file: string;
  name: string;
  code: unknown;
}

/** Most runs are too short to be compiled, and need not load these. */
const load = createRequire(import.meta.url);
const acorn = (): typeof import("acorn") => load("acorn");
const walker = (): typeof import("acorn-walk") => load("acorn-walk");
const esbuild = (): typeof import("esbuild") => load("esbuild");

function targetsIn(tree: AnyNode): AnyNode[] {
  const targets: AnyNode[] = [];
  walker().simple(tree, {
    AssignmentExpression: (node) => targets.push(node.left),
    UpdateExpression: (node) => targets.push(node.argument),
  });
  return targets;
}

function bundled(exports: Export[]): string {
  const path = (file: string): string => `./${file.replace(/\.ts$/, extname(import.meta.url))}`;
  const contents = exports.map(({ file, name }, at) => `export { ${name} as $${at} } from "${path(file)}";`);
  return esbuild().buildSync({
    stdin: { contents: contents.join("\n"), resolveDir: fileURLToPath(new URL("../..", import.meta.url)) },
    bundle: true,
    format: "esm",
    write: false,
    logLevel: "silent",
  }).outputFiles[0].text;
}

export class Source {
  /** The names of the fields that any of the code assigns to. */
  readonly assignedFields = new Set<string>();
  private readonly declared = new Map<string, AnyNode | null | undefined>();
  private readonly functions = new Map<unknown, FunctionDeclaration>();

  constructor(exports: Export[]) {
    const program = acorn().parse(bundled(exports), { ecmaVersion: "latest", sourceType: "module" });
    for (const node of program.body) {
      if (node.type === "FunctionDeclaration") {
        this.declared.set(node.id.name, node);
        this.functions.set(node, node);
      } else if (node.type === "VariableDeclaration") {
        for (const { id, init } of node.declarations) this.declared.set((id as Identifier).name, init);
      } else if (node.type === "ExportNamedDeclaration") {
        for (const { local, exported } of node.specifiers) {
          const { code } = exports[Number((exported as Identifier).name.slice(1))];
          this.functions.set(code, this.declarationOf(this.topLevel((local as Identifier).name)));
        }
      }
    }
    for (const target of targetsIn(program)) {
      if (target.type === "MemberExpression" && !target.computed)
        this.assignedFields.add((target.property as Identifier).name);
    }
  }

  /** A function's declaration, or a constant's expression. */
  topLevel(name: string): AnyNode {
    const node = this.declared.get(name);
    if (!node) throw new Untranslatable(`the name ${name}`);
    return node;
  }

  /** For one of the exports, or a declaration itself. */
  declarationOf(callee: unknown): FunctionDeclaration {
    const declaration = this.functions.get(callee);
    if (!declaration) throw new Untranslatable("a function without a declaration");
    return declaration;
  }

  assignedIn(declaration: FunctionDeclaration): Set<string> {
    return new Set(
      targetsIn(declaration).flatMap((target) => (target.type === "Identifier" ? target.name : [])),
    );
  }
}
