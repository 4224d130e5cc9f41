import { testPage } from "../support/page.ts";

testPage("docs/sites.md");
