// Chooses the page's language, and tells a browser that is too old so. This is ES5, in a file of its own: it must run
// where the bundle does not parse, and the content security policy allows no inline script.
(function () {
  /** Any Chinese is read more easily in Simplified Chinese than in English. */
  function offered(tag) {
    return /^zh(-|_|$)/i.test(tag) ? 'zh-CN' : /^en(-|_|$)/i.test(tag) ? 'en' : undefined;
  }
  function remembered() {
    try {
      return localStorage.getItem('shufflebook.language');
      // eslint-disable-next-line @typescript-eslint/no-unused-vars -- ES5 has no catch without a name.
    } catch (denied) {
      return undefined;
    }
  }
  var linked = /[?&]lang=([^&]*)/.exec(location.search);
  var wishes = [linked && linked[1], remembered()].concat(navigator.languages || [], navigator.language);
  var language = wishes.map(offered).filter(Boolean)[0] || 'en';
  document.documentElement.lang = language;

  var needs = {
    // Each of these three came last to one engine: Chrome 120, Firefox 125 and Safari 17.4.
    'URL.canParse': window.URL && URL.canParse,
    popovers: 'popover' in document.documentElement,
    'AbortSignal.any': window.AbortSignal && AbortSignal.any,
    // A browser of any age may have this turned off, as in Lockdown Mode.
    WebAssembly: window.WebAssembly,
  };
  var missing = Object.keys(needs).filter(function (name) {
    return !needs[name];
  });
  if (missing.length === 0) return;

  var notice = document.createElement('p');
  notice.setAttribute('role', 'alert');
  notice.style.cssText = 'margin:0;padding:1em 2em;background:#fdecea;color:#7a1c12;font:16px/1.5 sans-serif';
  var words = {
    en: {
      off: 'Shufflebook cannot run, because WebAssembly is turned off in this browser. Allow it for this site.',
      old:
        'This browser is too old for Shufflebook, which needs Chrome or Edge 120, Firefox 125, Safari 17.4, ' +
        'or a later version. It lacks ' +
        missing.join(', ') +
        '. Update it, or use another browser.',
    },
    'zh-CN': {
      off: '此浏览器关闭了 WebAssembly，Shufflebook 无法运行。请为本站启用它。',
      old:
        '此浏览器版本过旧。Shufflebook 需要 Chrome 或 Edge 120、Firefox 125、Safari 17.4 或更高版本，而它缺少 ' +
        missing.join('、') +
        '。请升级，或换用其他浏览器。',
    },
  }[language];
  notice.textContent = missing.join() === 'WebAssembly' ? words.off : words.old;
  document.body.insertBefore(notice, document.body.firstChild);
})();
