"use strict";
Object.defineProperty(exports, "__esModule", { value: true });
exports.Job = exports.Plain = exports.Worker = exports.Service = exports.log = void 0;
exports.report = report;
var __tk = require("typekey/emitted");
__tk.format(3, "src/index.ts");
var __tkKeys;
function __tkTable() { return __tk.keys([["class", "format-3:clock#Clock", "Clock"], ["class", "format-3#Plain", "Plain"], ["class", "format-3#Worker", "Worker"], ["class", "format-3#Job", "Job"]]); };
function __tkKey(n) { return (__tkKeys || (__tkKeys = __tkTable()))[n]; };
function __tkAsk0() { return __tk.inject(__tkKey(0)); };
function __tkInject1() { return __tk.frame()["#format-3:clock#Clock"] || __tkAsk0; };
function __tkAsk2() { return __tk.inject(__tkKey(0)); };
function __tkInject3() { return __tk.frame()["#format-3:clock#Clock"] || __tkAsk2; };
function __tkAsk4() { return __tk.inject(__tkKey(1)); };
function __tkInject5() { return __tk.frame()["#format-3#Plain"] || __tkAsk4; };
function __tkMake6(C, enter) { return (s) => { enter(); return new C(); }; };
function __tkDisposer7(o, a, b) { return o[a] || o[b]; };
function __tkMake8(C, enter) { return (s) => { enter(); return new C(); }; };
function __tkMake9(C, enter) { return (s) => { enter(); return new C(); }; };
function __tkDisposer10(o, a, b) { return o[a] || o[b]; };
const typekey_1 = require("typekey");
var __tkModule0 = require("./clock.js");
__tk.loads("format-3:clock#Clock", () => __tkModule0.Clock);
exports.log = [];
class Service {
    open() {
        exports.log.push('open');
    }
    close() {
        exports.log.push('close');
    }
}
exports.Service = Service;
__tk.body(Service, ["format-3#Service", [], [], false, ["open"], ["close"]]);
class Worker extends Service {
    clock = __tkInject1()();
}
exports.Worker = Worker;
__tk.body(Worker, ["format-3#Worker", [[__tkKey(0), "clock", "src/index.ts:17"]], [], false]);
__tk.injectable(Worker, [__tkKey(2), [], __tkMake6, [["format-3#Service"]], __tkDisposer7], { scope: typekey_1.Singleton });
class Plain {
    clock = __tkInject3()();
}
exports.Plain = Plain;
__tk.body(Plain, ["format-3#Plain", [[__tkKey(0), "clock", "src/index.ts:22"]], [], false]);
__tk.injectable(Plain, [__tkKey(1), [], __tkMake8, [], true]);
class Job {
    number = exports.log.push('job');
    plain = __tkInject5()(Plain);
    [Symbol.dispose]() {
        exports.log.push('done');
    }
}
exports.Job = Job;
__tk.body(Job, ["format-3#Job", [[__tkKey(1), "plain", "src/index.ts:28"]], [], false]);
__tk.injectable(Job, [__tkKey(3), [], __tkMake9, [], __tkDisposer10], { scope: typekey_1.RequestScope });
async function report() {
    const injector = (0, typekey_1.createInjector)(void 0, void 0, "src/index.ts:35");
    const { clock } = injector.get(__tkKey(2));
    await injector.start();
    const isShared = injector.openScope(typekey_1.RequestScope).get(__tkKey(3)).plain.clock === clock;
    await injector.dispose();
    return [isShared, ...exports.log];
}
