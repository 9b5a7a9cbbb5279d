const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const test = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const read = (name) => fs.readFileSync(path.join(__dirname, "..", name), "utf8");
const grammar = new textmate.Registry({
  onigLib: oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async () => JSON.parse(read("gft.tmLanguage.json")),
}).loadGrammar("source.gft");

// The innermost scope at the first place where the word stands in the last line.
async function scopeOf(code, word) {
  const loaded = await grammar;
  const lines = code.split("\n");
  const { tokens } = lines.reduce((above, line) => loaded.tokenizeLine(line, above.ruleStack), { ruleStack: textmate.INITIAL });
  const at = lines.at(-1).indexOf(word);
  return tokens.find((token) => token.startIndex <= at && at < token.endIndex).scopes.at(-1);
}

for (const [code, word, scope] of [
  ["class Open : File {", "Open", "entity.name.type"],
  ["void close() [Open >> Closed] { this <- Closed(path); }", "close", "entity.name.function"],
  ["this <- Closed(path);", "<-", "keyword.control.transition"],
  ["void show(borrowed pure Open f)", "borrowed", "storage.modifier"],
  ["void show(borrowed pure Open f)", "pure", "storage.modifier.permission"],
  ["transient class Open", "transient", "storage.modifier"],
  ["protected class Paid : Order { }", "protected", "storage.modifier"],
  ["int protected = 1;", "protected", "variable.other"],
  ["} catch (IOException e) when (e.Message == text) {", "when", "keyword.control"],
  ["} catch when (isLast) {", "when", "keyword.control"],
  ["if (isLast) when(1);", "when", "entity.name.function"],
  ["void commit() [Active >> Committed, throw: Active | Failed]", "throw", "keyword.control"],
  ["void commit() [Active >> Committed, throw: Active | Failed]", "|", "keyword.operator"],
  ["void commit() [Active >> Committed, throw: Active | Failed]", "Failed", "entity.name.type"],
  ["using (var t = begin()) {", "using", "keyword.other"],
  ["int stable = 1;", "stable", "variable.other"],
  ["var g = once () => 1;", "once", "storage.modifier"],
  ["relationship Teaches (one Lecturer, many Course) { }", "relationship", "storage.type"],
  ["relationship Teaches (one Lecturer, many Course) { }", "many", "storage.modifier.multiplicity"],
  ["relationship Teaches (A, B) { }\nint one = 1;", "one", "variable.other"],
  ["set<Course> all = empty;", "empty", "constant.language"],
  ["alice::Attends", "::", "keyword.operator"],
  ["regex.match(s)", "match", "entity.name.function"],
  ["var größe = 1.5e-3;", "e = ", "variable.other"],
  ["var größe = 1.5e-3;", "-3", "constant.numeric"],
  ['print($"{f.read():F2} {{x}}");', "read", "entity.name.function"],
  ['print($"{f.read():F2} {{x}}");', "F2", "string.other.format"],
  ['print($"{f.read():F2} {{x}}");', "x", "string.interpolated"],
  ['print("a\\" // b");', "b", "string.quoted.double"],
  ['print(@"a""\nclass");', "class", "string.quoted.double"],
  ['print("unclosed\nclass A', "class", "storage.type"],
  ["/* one\nclass */", "class", "comment.block"],
  ["/// Opens it.", "Opens", "comment.line.documentation"],
]) {
  test(`${word} in ${JSON.stringify(code)}`, async () => assert.equal(await scopeOf(code, word), `${scope}.gft`));
}

test("every reserved word of the lexer is highlighted", async () => {
  const lexer = read("../../grammar/GftLexer.g4");
  const words = [...lexer.slice(0, lexer.indexOf("FIXED:")).matchAll(/^[A-Z_]+: '(\w+)';/gm)].map((match) => match[1]);
  assert.ok(words.length > 40);
  for (const word of words) {
    assert.match(await scopeOf(word, word), /^(keyword|storage|support|constant|variable\.language)/, word);
  }
});
