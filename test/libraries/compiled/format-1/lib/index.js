"use strict";
var __createBinding = (this && this.__createBinding) || (Object.create ? (function(o, m, k, k2) {
    if (k2 === undefined) k2 = k;
    var desc = Object.getOwnPropertyDescriptor(m, k);
    if (!desc || ("get" in desc ? !m.__esModule : desc.writable || desc.configurable)) {
      desc = { enumerable: true, get: function() { return m[k]; } };
    }
    Object.defineProperty(o, k2, desc);
}) : (function(o, m, k, k2) {
    if (k2 === undefined) k2 = k;
    o[k2] = m[k];
}));
var __exportStar = (this && this.__exportStar) || function(m, exports) {
    for (var p in m) if (p !== "default" && !Object.prototype.hasOwnProperty.call(exports, p)) __createBinding(exports, m, p);
};
Object.defineProperty(exports, "__esModule", { value: true });
exports.rules = void 0;
exports.report = report;
var __tk = require("typekey/emitted");
__tk.format(1, "src/index.ts");
var __tkKeys, __tkBranch0;
function __tkTable() { return __tk.keys([["variable", "?0", "T", [], 0], ["type", "format-1#Box", "Box", [0]], ["class", "format-1:index#Plain", "Plain"], ["primitive", "\"plain\"", "\"plain\"", [], "plain"], ["type", "format-1#Box", "Box", [3]], ["primitive", "\"explicit\"", "\"explicit\"", [], "explicit"], ["qualified", "typekey#Qualified", "", [2, 5]], ["class", "format-1:index#Other", "Other"], ["primitive", "any", "any"], ["type", "format-1#Box", "Box", [8]], ["primitive", "\"branch\"", "\"branch\"", [], "branch"], ["qualified", "typekey#Qualified", "", [7, 10]], ["class", "format-1:index#Held", "Held"], ["primitive", "\"value\"", "\"value\"", [], "value"], ["qualified", "typekey#Qualified", "", [12, 13]], ["primitive", "\"provided\"", "\"provided\"", [], "provided"], ["type", "format-1#Box", "Box", [15]], ["primitive", "string", "string"], ["primitive", "\"label\"", "\"label\"", [], "label"], ["qualified", "typekey#Qualified", "", [17, 18]], ["class", "format-1:index#Ticket", "Ticket"], ["primitive", "number", "number"], ["primitive", "\"ticket\"", "\"ticket\"", [], "ticket"], ["type", "format-1#Box", "Box", [22]], ["type", "format-1:index#Issue", "Issue"], ["type", "format-1:index#Office", "Office"], ["primitive", "1", "1", [], 1], ["local", "format-1:index#Local~1", "Local", [0, 26]], ["primitive", "2", "2", [], 2], ["class", "format-1#Service", "Service", [28]], ["class", "format-1:plugins/yaml#Yaml", "Yaml"], ["primitive", "\"yml\"", "\"yml\"", [], "yml"], ["type", "format-1#Box", "Box", [31]], ["class", "format-1#Early", "Early"], ["primitive", "3", "3", [], 3], ["type", "format-1#Reader", "Reader", [34]], ["type", "format-1#Clock", "Clock"], ["primitive", "\"held\"", "\"held\"", [], "held"], ["type", "format-1#Box", "Box", [37]], ["variable", "?1", "T2", [], 1], ["local", "format-1:index#Local~1", "Local", [39, 0]], ["type", "format-1#Repo", "Repo", [0]], ["class", "format-1#MemoryRepo", "MemoryRepo", [0]], ["class", "format-1#ClockProvider", "ClockProvider"]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
function __tkMake0(C, enter, p0) { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; };
function __tkMake1(C, enter, p0) { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; };
function __tkMake2(C, enter, p0) { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; };
function __tkMake3(C, enter, p0) { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; };
function __tkMake4(C, enter, p0, p1) { return (s) => { const v0 = p0(s); const v1 = p1(s); enter(); return new C(v0, v1); }; };
function __tkMake5(C, enter, p0, p1) { return (s) => { const v0 = p0(s); const v1 = p1(s); enter(); return new C(v0, v1); }; };
function __tkMake6(C, enter, p0) { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; };
function __tkMake7(C, enter, p0) { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; };
function __tkMake8(C, enter, p0) { return (s) => { const v0 = p0(s); enter(); return new C(v0); }; };
function __tkMake9(C, enter) { return (s) => { enter(); return new C(); }; };
const typekey_1 = require("typekey");
__exportStar(require("./classes.js"), exports);
__exportStar(require("./types.js"), exports);
var __tkModule0 = require("./classes.js");
var __tkModule1 = require("./plugins/yaml.js");
__tk.hint("format-1#Reader", false, [__tkKey(41)]);
__tk.hint("format-1#Repo", false, [__tkKey(42), [[__tkKey(1), "box", "src/classes.ts:31"]], __tkMake8], () => __tkModule0.MemoryRepo);
__tk.hint("format-1#Clock", true, [__tkKey(43), [], __tkMake9], () => __tkModule0.ClockProvider);
__tk.uses(() => __tkModule0.Service, () => __tkModule1.Yaml, () => __tkModule0.Early, () => __tkModule0.MemoryRepo, () => __tkModule0.ClockProvider);
class Plain {
    box;
    constructor(box) {
        this.box = box;
    }
}
class Other {
    box;
    constructor(box) {
        this.box = box;
    }
}
class Held {
    box;
    constructor(box) {
        this.box = box;
    }
}
__tk.injectable(Held, [__tkKey(12), [[__tkKey(38), "box", "src/index.ts:16"]], __tkMake6]);
class Ticket {
    seat;
    box;
    constructor(seat, box) {
        this.seat = seat;
        this.box = box;
    }
}
const held = () => Held;
const rules = (other) => [
    (0, typekey_1.forAll)((__tkT_747) => (0, typekey_1.bind)(__tk.fill(__tkKey(1), __tkT_747), "src/index.ts:27").toValue({ label: String((0, typekey_1.keyOf)(__tk.fill(__tkKey(0), __tkT_747))) }), ["T"], "src/index.ts:27"),
    (0, typekey_1.bind)(Plain, [__tkKey(2), [[__tkKey(4), "box", "src/index.ts:9"]], __tkMake0], "src/index.ts:28"),
    (0, typekey_1.bind)(Plain, [__tkKey(2), [[__tkKey(4), "box", "src/index.ts:9"]], __tkMake1], "src/index.ts:29", __tkKey(6)),
    (0, typekey_1.bind)(__tkKey(11), "src/index.ts:30").toConstructor(other ? [Other, __tkBranch0 = [__tkKey(7), [[__tkKey(9), "box", "src/index.ts:12"]], __tkMake2]][0] : [Plain, __tkBranch0 = [__tkKey(2), [[__tkKey(4), "box", "src/index.ts:9"]], __tkMake3]][0], __tkBranch0),
    (0, typekey_1.bind)(__tkKey(14), "src/index.ts:31").to(held(), null),
    (0, typekey_1.provide)((box) => box.label, [[__tkKey(16), "box", "src/index.ts:32"]], __tkKey(19), "src/index.ts:32"),
    (0, typekey_1.assisted)(__tkKey(24), [null, [[__tkKey(21), "seat", "src/index.ts:21"]]], "src/index.ts:33").to(Ticket, [__tkKey(20), [[__tkKey(21), "seat", "src/index.ts:19"], [__tkKey(23), "box", "src/index.ts:19"]], __tkMake4]),
    (0, typekey_1.assisted)(__tkKey(25), ["issue", [[__tkKey(21), "seat", "src/index.ts:22"]]], "src/index.ts:34").to(Ticket, [__tkKey(20), [[__tkKey(21), "seat", "src/index.ts:19"], [__tkKey(23), "box", "src/index.ts:19"]], __tkMake5]),
];
exports.rules = rules;
function evaluate() {
    const __tkLocal0 = __tk.local("format-1:index#Local~1", "Local");
    class Local {
        box;
        constructor(box) {
            this.box = box;
        }
    }
    __tk.injectable(Local, [__tk.fill(__tkKey(40), null, __tkLocal0), [[__tkKey(1), "box", "src/index.ts:40"]], __tkMake7]);
    return { key: (0, typekey_1.keyOf)(__tk.fill(__tkKey(27), __tkLocal0)), label: (0, typekey_1.createInjector)((0, exports.rules)(true), void 0, "src/index.ts:42").get(__tk.fill(__tkKey(27), __tkLocal0)).box.label };
}
function report() {
    const injector = (0, typekey_1.createInjector)((0, exports.rules)(false), void 0, "src/index.ts:46");
    const service = injector.get(__tkKey(29));
    const [found] = (0, typekey_1.discover)('./plugins/*.ts', [[__tkKey(30), __tkKey(32)]]);
    const [first, second] = [evaluate(), evaluate()];
    let unloaded;
    try {
        injector.get(__tkKey(33));
    }
    catch (error) {
        unloaded = String(error).includes('src/late.ts');
    }
    return {
        service: [service.parameter.label, service.early.label, service.field.label, service.method?.label],
        singleton: service === injector.get(__tkKey(29)),
        hints: [injector.get(__tkKey(35)).box.label, injector.get(__tkKey(36)).now],
        classes: [injector.get(__tkKey(2)), injector.get(__tkKey(6)), injector.get(__tkKey(14))].map(({ box }) => box.label),
        branches: [injector, (0, typekey_1.createInjector)((0, exports.rules)(true), void 0, "src/index.ts:61")].map((each) => each.get(__tkKey(11)).box.label),
        provided: injector.get(__tkKey(19)),
        assisted: [injector.get(__tkKey(24))(4).seat, injector.get(__tkKey(25)).issue(5).box.label],
        discovered: [injector.get(found.key).label, ...found.supertypes.map(String)],
        locals: [first.label, first.key === second.key],
        unloaded,
    };
}
