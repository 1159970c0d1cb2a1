export declare class Clock {
    readonly ticks: number[];
}
