import { testPage } from "../support/page.ts";

testPage("docs/resources.md");
