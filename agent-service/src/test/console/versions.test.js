import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

const read = (file) => readFileSync(new URL(`../../../${file}`, import.meta.url), "utf8");

test("the libraries that are imported are those that are served and type-checked", () => {
  const imports = [
    ...read("src/main/resources/META-INF/resources/console/vendor.js").matchAll(/webjars\/(.+?)\/(.+?)\//g),
  ];
  assert.notEqual(imports.length, 0);
  for (const [, library, version] of imports) {
    assert.equal(read("pom.xml").match(`<artifactId>${library}</artifactId>\\s*<version>(.+?)<`)?.[1], version);
    assert.equal(JSON.parse(read("package.json")).devDependencies[library], version);
  }
});
