new ResizeObserver(() => parent.postMessage({ pilcrowAction: { height: Math.ceil(document.body.getBoundingClientRect().height), title: document.title } }, "*")).observe(document.body);
