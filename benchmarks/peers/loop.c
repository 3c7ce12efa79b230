/* The benchmark's models on a bare event loop: a binary heap, one random stream, one statistic, and no checks. */
#include <math.h>
#include <stdint.h>

enum { ROOM = 1 << 14, STATIONS = 20, AGENTS = 20, ARRIVE = -1, FINISH = -2 };
typedef struct { double time; int64_t what; } Event;
typedef struct { double items[ROOM]; unsigned head, tail; } Line;

static Event heap[1 << 21];
static int pending;
static double now;
static uint64_t a, b, c, counter;

static double uniform(void) { /* SFC64 */
    uint64_t word = a + b + counter++;
    a = b ^ (b >> 11), b = c + (c << 3), c = (c << 24 | c >> 40) + word;
    return ((int64_t)(word >> 12) + 0.5) * 0x1p-52;
}

static double exponential(double mean) { return -mean * log(uniform()); }

static double normal(void) { /* The polar method, which makes two at a time. */
    static double spare;
    double x = spare, y, square;
    if (x) return spare = 0, x;
    do x = 2 * uniform() - 1, y = 2 * uniform() - 1; while ((square = x * x + y * y) >= 1);
    square = sqrt(-2 * log(square) / square);
    return spare = y * square, x * square;
}

static double gamma_service(void) { /* Marsaglia and Tsang (2000) */
    for (const double d = 2.5 - 1.0 / 3;;) {
        double z = normal(), v = 1 + z / sqrt(9 * d), u = uniform();
        v = v * v * v;
        if (v > 0 && (u < 1 - 0.0331 * z * z * z * z || log(u) < z * z / 2 + d * (1 - v + log(v)))) return 0.4 * d * v;
    }
}

static double lognormal_service(void) { return exp(-0.125 + 0.5 * normal()); }
static double exponential_service(void) { return exponential(1); }

void begin(uint64_t seed) {
    a = b = c = seed, counter = 1, now = 0, pending = 0;
    for (int round = 0; round < 12; round++) uniform();
}

static void schedule(int64_t what, double delay) {
    int hole = ++pending;
    for (; hole > 1 && heap[hole / 2].time > now + delay; hole /= 2) heap[hole] = heap[hole / 2];
    heap[hole] = (Event){now + delay, what};
}

static int64_t next(void) {
    Event first = heap[1], last = heap[pending--];
    int hole = 1;
    for (int child; (child = 2 * hole) <= pending; hole = child) {
        child += child < pending && heap[child + 1].time < heap[child].time;
        if (last.time <= heap[child].time) break;
        heap[hole] = heap[child];
    }
    heap[hole] = last, now = first.time;
    return first.what;
}

static unsigned size(Line *line) { return line->tail - line->head; }
static void add(Line *line, double item) { line->items[line->tail++ % ROOM] = item; }
static double take(Line *line) { return line->items[line->head++ % ROOM]; }

static inline double single_server(double until, double service(void)) {
    static Line line;
    double total = 0, count = 0;
    int busy = line.head = line.tail = 0;
    for (schedule(ARRIVE, exponential(1 / 0.9)); heap[1].time < until;) {
        if (next() == ARRIVE) add(&line, now), schedule(ARRIVE, exponential(1 / 0.9));
        else busy = 0;
        if (!busy && size(&line)) busy = 1, total += now - take(&line), count++, schedule(FINISH, service());
    }
    return total / count;
}

double queue(double until) { return single_server(until, exponential_service); }
double gamma_queue(double until) { return single_server(until, gamma_service); }
double lognormal_queue(double until) { return single_server(until, lognormal_service); }

double network(double until) { /* The job in service stays at the head of its line. */
    static Line lines[STATIONS];
    double total = 0, count = 0;
    for (int k = 0; k < STATIONS; k++) lines[k].head = lines[k].tail = 0;
    for (schedule(ARRIVE, exponential(1 / 0.7)); heap[1].time < until;) {
        int64_t station = next();
        double arrived = now;
        if (station == ARRIVE) {
            schedule(ARRIVE, exponential(1 / 0.7)), station = 0;
        } else {
            double u = uniform();
            arrived = take(&lines[station]);
            if (size(&lines[station])) schedule(station, exponential(1));
            station += (u > 0.1) + (u > 0.9);
        }
        if (station >= STATIONS) total += now - arrived, count++;
        else if (add(&lines[station], arrived), size(&lines[station]) == 1) schedule(station, exponential(1));
    }
    return total / count;
}

double call_centre(double until) { /* Nothing is cancelled: a caller who has gone or been answered is only marked. */
    static Line lines[2];
    static double arrived[ROOM];
    double total = 0, count = 0;
    int64_t calls = 0, busy = lines[0].head = lines[0].tail = lines[1].head = lines[1].tail = 0;
    for (schedule(ARRIVE, exponential(1.0 / 20)); heap[1].time < until;) {
        int64_t what = next();
        if (what == ARRIVE) {
            arrived[++calls % ROOM] = now, add(&lines[uniform() > 0.3], calls);
            schedule(ARRIVE, exponential(1.0 / 20));
            if (busy == AGENTS) schedule(calls, exponential(2));
        } else if (what == FINISH) busy--;
        else arrived[what % ROOM] = -1;
        while (busy < AGENTS && size(&lines[0]) + size(&lines[1])) {
            double since = arrived[(int64_t)take(&lines[!size(&lines[0])]) % ROOM];
            if (since >= 0) busy++, total += now - since, count++, schedule(FINISH, exponential(1));
        }
    }
    return total / count;
}

double hold(double until, int events) {
    double holds = events;
    for (int k = 0; k < events; k++) schedule(k, exponential(1));
    for (; heap[1].time < until; holds++) next(), schedule(0, exponential(1));
    return holds / events;
}
