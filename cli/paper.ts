/** `sumkeep paper`. */
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { makeOutFolder } from "./files/out-folder.ts";
import { writeWhole } from "./files/write-file.ts";

const EXAMPLES = join(
  dirname(createRequire(import.meta.url).resolve("sumkeep/package.json")),
  "examples/paper",
);

async function drawPaper({ out }: { out: string }): Promise<void> {
  const [{ loadScenario }, { paperFigure, RECIPES }, { paperLines, paperPlot }, { plotSvg }] =
    await Promise.all([
      import("../scenario/load.ts"),
      import("../sim/paper-figures.ts"),
      import("../report/plots/paper-plot.ts"),
      import("../report/plots/plot.ts"),
    ]);
  makeOutFolder(out);
  for (const recipe of RECIPES) {
    const figure = paperFigure(recipe, await loadScenario(join(EXAMPLES, `${recipe.example}.yaml`), {}));
    const path = join(out, `${figure.name}.svg`);
    writeWhole(path, plotSvg(paperPlot(figure)));
    console.log([`${figure.title}: ${path}`, ...paperLines(figure)].join("\n"));
  }
}

export function addPaperCommand(program: Command): void {
  program
    .command("paper")
    .description("Redraw the four plots of the paper that Sumkeep builds on.")
    .requiredOption("--out <folder>", "where to write them, as SVG")
    .addHelpText("after", "\nExample:\n  sumkeep paper --out figures")
    .action(drawPaper);
}
