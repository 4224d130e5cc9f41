import { testPage } from "../support/page.ts";

testPage("docs/commands.md");
