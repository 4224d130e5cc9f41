import { testPage } from "../support/page.ts";

testPage("docs/library.md");
