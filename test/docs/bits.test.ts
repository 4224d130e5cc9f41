import { testPage } from "../support/page.ts";

testPage("docs/bits.md");
