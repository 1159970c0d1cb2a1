"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.rules = void 0;
exports.report = report;
var __tk = require("typekey/emitted");
__tk.format(2, "src/index.ts");
var __tkKeys, __tkPick0;
function __tkTable() { return __tk.keys([["variable", "?0", "T", [], 0], ["type", "format-2#Out", "Out", [0]], ["type", "format-2#Titled", "Titled"], ["variable", "?1", "T2", [], 1], ["type", "Array", "Array", [3]], ["type", "Map", "Map", [0, 3]], ["class", "format-2:index#Disk", "Disk"], ["class", "format-2:index#Cloud", "Cloud"], ["type", "Date", "Date"], ["type", "format-2#Out", "Out", [8]], ["primitive", "object", "object"], ["primitive", "\"a\"", "\"a\"", [], "a"], ["shape", "{ title: * }", "object", [11]], ["type", "format-2#Out", "Out", [12]], ["primitive", "1", "1", [], 1], ["type", "format-2#Out", "Out", [14]], ["type", "Array", "Array", [14]], ["type", "Map", "Map", [16, 14]], ["primitive", "2", "2", [], 2], ["type", "Map", "Map", [16, 18]], ["class", "format-2:plugin#Trace", "Trace", [14]]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
function __tkMake0(C, enter) { return (s) => { enter(); return new C(); }; };
function __tkMake1(C, enter, p0) { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; };
__tk.misfits(["Array<\"a\">", "Array<any>", "format-2#Titled"], ["\"a\""]);
__tk.misfits(["Array<({ title: \"a\" })>", "Array<any>"], ["({ title: \"a\" })"]);
__tk.misfits(["Array<1>", "Array<Array<1>>", "Array<any>", "format-2#Titled"], ["1"]);
__tk.misfits(["Array<2>", "Array<Array<1>>", "Array<any>", "format-2#Titled"], ["2"]);
__tk.misfits(["Array<2>", "Array<Array<1>>", "format-2#Titled"], ["Array<1>"]);
__tk.misfits(["format-2#Titled"], ["Array<any>"]);
__tk.misfits(["Array<Date>", "Array<any>", "format-2#Titled"], ["Date"]);
__tk.misfits(["Array<Map<Array<1>,1>>", "Array<any>", "format-2#Titled"], ["Map<Array<1>,1>"]);
__tk.misfits(["Array<Map<Array<1>,2>>", "Array<any>", "format-2#Titled"], ["Map<Array<1>,2>"]);
__tk.misfits(["Array<any>", "Array<format-2#Out<({ title: \"a\" })>>", "format-2#Titled"], ["format-2#Out<({ title: \"a\" })>"]);
__tk.misfits(["Array<any>", "Array<format-2#Out<1>>", "Array<format-2:plugin#Trace<1>>", "format-2#Titled"], ["format-2#Out<1>", "format-2:plugin#Trace<1>"]);
__tk.misfits(["Array<any>", "Array<format-2#Out<Date>>", "Array<format-2:index#Cloud>", "Array<format-2:index#Disk>", "format-2#Titled"], ["format-2#Out<Date>", "format-2:index#Cloud", "format-2:index#Disk"]);
__tk.misfits(["Array<any>"], ["format-2#Titled"]);
__tk.misfits(["Array<any>", "Array<object>", "format-2#Titled"], ["object"]);
const typekey_1 = require("typekey");
var __tkModule0 = require("./plugin.js");
__tk.uses(() => __tkModule0.Trace);
exports.rules = [
    (0, typekey_1.forAll)((__tkT_201) => (0, typekey_1.bind)(__tk.fill(__tkKey(1), __tkT_201), "src/index.ts:12").toValue({ name: 'any' }), ["T"], "src/index.ts:12"),
    (0, typekey_1.forAll)((__tkT_261) => (0, typekey_1.bind)(__tk.fill(__tkKey(1), __tkT_261), "src/index.ts:13").toValue({ name: 'titled' }), ["T"], "src/index.ts:13", void 0, __tk.constrain([[__tkKey(2), "T extends Titled", true, "typekey-constraint:W1sidHlwZSIsImZvcm1hdC0yI1RpdGxlZCIsIlRpdGxlZCIsW10sbnVsbF0sdHJ1ZV0"]])),
    (0, typekey_1.forAll)((__tkL_339, __tkE_339) => (0, typekey_1.bind)(__tk.fill(__tkKey(5), __tkL_339, __tkE_339), "src/index.ts:14").toValue(new Map()), ["L", "E"], "src/index.ts:14", void 0, __tk.constrain([[__tkKey(4), "L extends E[]", true, "typekey-constraint:W1sidHlwZSIsIkFycmF5IiwiQXJyYXkiLFtbInZhcmlhYmxlIiwiPzEiLCJUMiIsW10sMV1dLG51bGxdLHRydWVd"], null])),
];
class Disk {
}
class Cloud {
    out;
    constructor(out) {
        this.out = out;
    }
}
const drivers = { disk: Disk, cloud: Cloud };
function report(name) {
    const injector = (0, typekey_1.createInjector)([exports.rules, (0, typekey_1.bind)(__tkKey(10), "src/index.ts:24").to(drivers[(__tkPick0 = name)], __tk.pick(__tkPick0, [["disk", [__tkKey(6), [], __tkMake0]], ["cloud", [__tkKey(7), [[__tkKey(9), "out", "src/index.ts:19"]], __tkMake1]]]))], void 0, "src/index.ts:24");
    return {
        chosen: [injector.get(__tkKey(13)).name, injector.get(__tkKey(15)).name],
        dependent: [injector.has(__tkKey(17)), injector.has(__tkKey(19))],
        picked: injector.get(__tkKey(10)),
        discovered: (0, typekey_1.discover)('./plugin.ts', { declared: true }, [[__tkKey(20), __tkKey(15)]]).map(({ key }) => String(key)),
    };
}
