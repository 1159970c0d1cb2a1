"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.Late = void 0;
var __tk = require("typekey/emitted");
__tk.format(1, "src/late.ts");
var __tkKeys;
function __tkTable() { return __tk.keys([["class", "format-1:late#Late", "Late"], ["type", "typekey#Provider", "Provider", [0]]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
function __tkMake0(C, enter, p0) { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; };
const typekey_1 = require("typekey");
const classes_js_1 = require("./classes.js");
class Late extends classes_js_1.Early {
}
exports.Late = Late;
__tk.injectable(Late, [__tkKey(0), [[__tkKey(1), "late", "src/classes.ts:26"]], __tkMake0]);
