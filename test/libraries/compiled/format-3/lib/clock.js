"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.Clock = void 0;
var __tk = require("typekey/emitted");
__tk.format(1, "src/clock.ts");
var __tkKeys;
function __tkTable() { return __tk.keys([["class", "format-3:clock#Clock", "Clock"]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
function __tkMake0(C, enter) { return (s) => { enter(); return new C(); }; };
const typekey_1 = require("typekey");
class Clock {
    ticks = [];
}
exports.Clock = Clock;
__tk.injectable(Clock, [__tkKey(0), [], __tkMake0, [], true], { scope: typekey_1.Singleton });
