/** Tests run the built command, so each test run bundles it first. Types are checked by `npm run typecheck`. */
export default async function build() {
  await import("../../scripts/bundle.ts");
}
