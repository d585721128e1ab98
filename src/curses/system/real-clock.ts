// Waits on Node's own event loop: no thread, and no polling.
import koffi from 'koffi';
import { closeSync } from 'node:fs';
import { declare, O_CLOEXEC, POLLIN } from '../../terminal/system/libc.js';
import type { Clock } from '../api/types.js';

const epollCreate = declare<[number]>('int epoll_create1(int)');
const epollControl = declare<[number, number, number, Uint32Array]>('int epoll_ctl(int, int, int, void *)');
const EPOLL_CTL_ADD = 1;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const realClock: Clock = {
  wait(ms, fd, wake) {
    const began = performance.now();
    // libuv makes what it watches non-blocking, so it is given an epoll set that holds the terminal.
    const set = epollCreate(O_CLOEXEC);
    if (set < 0) return Promise.reject(new Error('cannot wait for the terminal: no descriptor is free'));
    epollControl(set, EPOLL_CTL_ADD, fd, Uint32Array.of(POLLIN, 0, 0, 0));

    return new Promise((resolve) => {
      const finish = () => {
        clearTimeout(timer);
        wake.removeEventListener('abort', finish);
        watcher.close();
        closeSync(set);
        resolve(performance.now() - began);
      };
      const watcher = koffi.node.poll(set, { readable: true }, finish);
      const timer = ms < Infinity ? setTimeout(finish, Math.min(Math.ceil(ms), LONGEST_TIMER_MS)) : undefined;
      wake.addEventListener('abort', finish);
    });
  },
};
