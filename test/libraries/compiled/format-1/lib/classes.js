"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.ClockProvider = exports.MemoryRepo = exports.Early = exports.Service = exports.Base = void 0;
var __tk = require("typekey/emitted");
__tk.format(1, "src/classes.ts");
var __tkKeys;
function __tkTable() { return __tk.keys([["variable", "?0", "T", [], 0], ["type", "Array", "Array", [0]], ["type", "format-1#Box", "Box", [1]], ["shape", "[*]", "tuple", [0]], ["type", "format-1#Box", "Box", [3]], ["type", "Set", "Set", [0]], ["type", "format-1#Box", "Box", [5]], ["primitive", "1", "1", [], 1], ["type", "Map", "Map", [0, 7]], ["class", "format-1#Service", "Service", [0]], ["type", "format-1#Box", "Box", [8]], ["class", "format-1#Early", "Early"], ["class", "format-1:late#Late", "Late"], ["type", "typekey#Provider", "Provider", [12]], ["class", "format-1#MemoryRepo", "MemoryRepo", [0]], ["type", "format-1#Box", "Box", [0]], ["type", "format-1#Repo", "Repo", [0]], ["class", "format-1#ClockProvider", "ClockProvider"]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
function __tkMake0(C, enter, p0) { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; };
function __tkMake1(C, enter, p0) { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; };
function __tkMake2(C, enter, p0) { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; };
function __tkMake3(C, enter) { return (s) => { enter(); return new C(); }; };
const typekey_1 = require("typekey");
__tk.hint("format-1#Repo", false, [__tkKey(14), [[__tkKey(15), "box", "src/classes.ts:31"]], __tkMake2], () => MemoryRepo);
__tk.hint("format-1#Reader", false, [__tkKey(16)]);
__tk.hint("format-1#Clock", true, [__tkKey(17), [], __tkMake3], () => ClockProvider);
__tk.unloaded("format-1:late#Late", "src/late.ts");
class Root {
    early;
    constructor(early) {
        this.early = early;
    }
}
class Base extends Root {
    parameter;
    field = (0, typekey_1.inject)(__tk.fill(__tkKey(2), __tk.own("format-1#Base", 0, this)));
    method;
    unkeyed;
    constructor(parameter) {
        super((0, typekey_1.inject)(__tk.fill(__tkKey(4), __tk.own("format-1#Base", 0, new.target, arguments))));
        this.parameter = parameter;
    }
    start(box) {
        this.method = box;
    }
}
exports.Base = Base;
__tk.body(Base, ["format-1#Base", [[__tkKey(2), "field", "src/classes.ts:10"], [__tkKey(4), "the constructor", "src/classes.ts:14"]], [["start", [[__tkKey(6), "box", "src/classes.ts:16"]]]], true]);
class Service extends Base {
}
exports.Service = Service;
__tk.injectable(Service, [__tkKey(9), [[__tkKey(10), "parameter", "src/classes.ts:13"]], __tkMake0, [["format-1#Base", __tkKey(8), null]]], { scope: typekey_1.Singleton });
class Early {
    late;
    constructor(late) {
        this.late = late;
    }
}
exports.Early = Early;
__tk.injectable(Early, [__tkKey(11), [[__tkKey(13), "late", "src/classes.ts:26"]], __tkMake1]);
class MemoryRepo {
    box;
    constructor(box) {
        this.box = box;
    }
}
exports.MemoryRepo = MemoryRepo;
class ClockProvider {
    get() {
        return { now: 12 };
    }
}
exports.ClockProvider = ClockProvider;
