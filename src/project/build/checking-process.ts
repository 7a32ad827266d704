// The program that `LateChecker` starts. It answers each config's path with the verdict of a whole build.
import { build } from "./build.js";

process.on("message", async (location: string) => {
  const { errors, watchFiles } = await build(location, { minify: false, lint: false });
  process.send?.({ errors, watchFiles });
});
process.on("disconnect", () => process.exit());
