"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.rules = void 0;
exports.report = report;
var __tk = require("typekey/emitted");
__tk.format(3, "src/verdicts.ts");
var __tkKeys;
function __tkTable() { return __tk.keys([["variable", "?0", "T", [], 0], ["type", "format-3:verdicts#Out", "Out", [0]], ["primitive", "1", "1", [], 1], ["shape", "{ a: * }", "object", [2]], ["shape", "{ b: * }", "object", [2]], ["shape", "{ c: * }", "object", [2]], ["shape", "{ d: * }", "object", [2]], ["shape", "{ a: *; more: * }", "object", [2, 2]], ["type", "format-3:verdicts#Out", "Out", [7]], ["type", "format-3:verdicts#Out", "Out", [6]], ["type", "Date", "Date"], ["type", "format-3:verdicts#Out", "Out", [10]]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
__tk.listed("0bd75pl0np", { ["({ a: 1 })"]: 0, ["({ b: 1 })"]: 1, ["({ c: 1 })"]: 2, ["({ d: 1 })"]: 3 });
__tk.fails("0bd75pl0np", "e", ["({ a: 1 })", "({ a: 1; more: 1 })"]);
__tk.fails("0bd75pl0np", "d", ["({ b: 1 })"]);
__tk.fails("0bd75pl0np", "b", ["({ c: 1 })"]);
__tk.fails("0bd75pl0np", "7", ["({ d: 1 })"]);
__tk.fails("0bd75pl0np", "f", ["1", "Date", "format-3:verdicts#Out<({ a: 1; more: 1 })>", "format-3:verdicts#Out<({ d: 1 })>", "format-3:verdicts#Out<Date>"]);
const typekey_1 = require("typekey");
exports.rules = [
    (0, typekey_1.forAll)((__tkT_139) => (0, typekey_1.bind)(__tk.fill(__tkKey(1), __tkT_139), "src/verdicts.ts:9").toValue({ name: 'any' }), ["T"], "src/verdicts.ts:9"),
    (0, typekey_1.forAll)((__tkT_199) => (0, typekey_1.bind)(__tk.fill(__tkKey(1), __tkT_199), "src/verdicts.ts:10").toValue({ name: 'a' }), ["T"], "src/verdicts.ts:10", void 0, __tk.constrain([[__tkKey(3), "T extends { a: 1 }", true, "typekey-constraint:W1sic2hhcGUiLCJ7IGE6ICogfSIsIm9iamVjdCIsW1sicHJpbWl0aXZlIiwiMSIsIjEiLFtdLDFdXSxudWxsXSx0cnVlXQ"]])),
    (0, typekey_1.forAll)((__tkT_274) => (0, typekey_1.bind)(__tk.fill(__tkKey(1), __tkT_274), "src/verdicts.ts:11").toValue({ name: 'b' }), ["T"], "src/verdicts.ts:11", void 0, __tk.constrain([[__tkKey(4), "T extends { b: 1 }", true, "typekey-constraint:W1sic2hhcGUiLCJ7IGI6ICogfSIsIm9iamVjdCIsW1sicHJpbWl0aXZlIiwiMSIsIjEiLFtdLDFdXSxudWxsXSx0cnVlXQ"]])),
    (0, typekey_1.forAll)((__tkT_349) => (0, typekey_1.bind)(__tk.fill(__tkKey(1), __tkT_349), "src/verdicts.ts:12").toValue({ name: 'c' }), ["T"], "src/verdicts.ts:12", void 0, __tk.constrain([[__tkKey(5), "T extends { c: 1 }", true, "typekey-constraint:W1sic2hhcGUiLCJ7IGM6ICogfSIsIm9iamVjdCIsW1sicHJpbWl0aXZlIiwiMSIsIjEiLFtdLDFdXSxudWxsXSx0cnVlXQ"]])),
    (0, typekey_1.forAll)((__tkT_424) => (0, typekey_1.bind)(__tk.fill(__tkKey(1), __tkT_424), "src/verdicts.ts:13").toValue({ name: 'd' }), ["T"], "src/verdicts.ts:13", void 0, __tk.constrain([[__tkKey(6), "T extends { d: 1 }", true, "typekey-constraint:W1sic2hhcGUiLCJ7IGQ6ICogfSIsIm9iamVjdCIsW1sicHJpbWl0aXZlIiwiMSIsIjEiLFtdLDFdXSxudWxsXSx0cnVlXQ"]])),
];
function report() {
    const injector = (0, typekey_1.createInjector)(exports.rules, void 0, "src/verdicts.ts:17");
    return [injector.get(__tkKey(8)).name, injector.get(__tkKey(9)).name, injector.get(__tkKey(11)).name];
}
