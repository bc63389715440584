// Draws the specifications that Plot and HeatMap write. Users' text reaches only the canvas, or an
// element's textContent.
(function () {
  'use strict';

  // Okabe and Ito's colours, which most colour-blind readers can tell apart.
  const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#7a6a00', '#000000'];
  const GREY = '#66717c';
  const DIVERGING = ['#2166ac', '#92c5de', '#f7f7f7', '#f4a582', '#b2182b'];
  const SEQUENTIAL = DIVERGING.slice(2);
  const MOST_LABELLED_TILES = 120;
  const WIDEST_TILE = 130;
  const CHARACTER = 6.5; // pixels, in an axis label

  function number(value, digits) {
    const size = Math.abs(value);
    const rounded = Number(value.toPrecision(digits));
    return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
  }

  // A string would be taken for HTML.
  function tip(lines) {
    const element = document.createElement('div');
    element.className = 'tip';
    element.textContent = lines.join('\n');
    return element;
  }

  function valueAxis(name, gap) {
    return {
      type: 'value', name, nameLocation: 'middle', nameGap: gap, scale: true,
      axisLine: {onZero: false}, axisLabel: {hideOverlap: true, formatter: value => number(value, 12)},
      splitLine: {lineStyle: {color: '#edf0f3'}},
    };
  }

  function categoryAxis(labels, width) {
    return {
      type: 'category', data: labels, axisTick: {show: false}, axisLine: {show: false, onZero: false},
      axisLabel: {width, overflow: 'truncate', fontSize: 11},
    };
  }

  // One polygon for each run of places at which both ends are known.
  function band(layer, colour) {
    const runs = [[]];
    layer.x.forEach((x, k) => {
      if (layer.y[k] === null || layer.upper[k] === null) runs.push([]);
      else runs[runs.length - 1].push([x, layer.y[k], layer.upper[k]]);
    });
    const polygon = (run, api) => ({
      type: 'polygon', style: {fill: colour, opacity: 0.18},
      shape: {points: run.map(p => api.coord([p[0], p[1]])).concat(run.map(p => api.coord([p[0], p[2]])).reverse())},
    });
    return {
      type: 'custom', data: runs.flat(), encode: {x: 0, y: [1, 2]}, silent: true, z: 1,
      renderItem: (item, api) =>
        item.dataIndex === 0 ? {type: 'group', children: runs.map(run => polygon(run, api))} : null,
    };
  }

  function series(layer, colour) {
    const data = layer.x.map((x, k) => [x, layer.y[k]]);
    switch (layer.kind) {
      case 'band':
        return band(layer, colour);
      case 'points':
        return {type: 'scatter', data, symbolSize: 5, itemStyle: {opacity: data.length > 200 ? 0.35 : 0.8}};
      case 'bars':
        return {type: 'bar', data, barGap: '-100%', barMaxWidth: 44};
      case 'guide':
        return {type: 'line', data, symbol: 'none', lineStyle: {type: 'dashed', width: 1.2}, z: 4};
      case 'mark':
        return {type: 'line', markLine: {
          symbol: 'none', silent: true, label: {show: false}, data: [{xAxis: layer.x[0]}],
        }};
      default:
        return {
          type: 'line', data, symbol: 'circle', symbolSize: 5, showSymbol: data.length <= 12,
          lineStyle: data.length > 200 ? {width: 1, opacity: 0.75} : {width: 1.6},
        };
    }
  }

  function plot(spec) {
    const isReference = layer => layer.kind === 'guide' || layer.kind === 'mark';
    const references = new Set(spec.layers.filter(isReference).map(layer => layer.name));
    const coloured = [...new Set(spec.layers.map(layer => layer.name))].filter(name => !references.has(name));
    const colourOf = name => references.has(name) ? GREY : COLOURS[coloured.indexOf(name) % COLOURS.length];
    const layers = spec.layers.filter(layer => layer.x.length > 0);
    const names = [...new Set(layers.map(layer => layer.name))];
    const has = kind => layers.some(layer => layer.kind === kind);
    const describe = item => {
      const layer = layers[item.seriesIndex];
      const k = item.dataIndex;
      if (layer.kind === 'band' || isReference(layer) || layer.y[k] === null) return [];
      const x = spec.categories ? spec.categories[layer.x[k]] : spec.xName + ' ' + number(layer.x[k], 12);
      return [(layer.labels ? layer.labels[k] : layer.name) + ': ' + x + ', ' + spec.yName + ' ' + number(layer.y[k], 12)];
    };
    let xAxis = valueAxis(spec.xName, 26);
    if (spec.categories) xAxis = {...categoryAxis(spec.categories, 160), name: spec.xName, nameLocation: 'middle', nameGap: 26};
    else if (spec.log) xAxis.type = 'log';
    else if (has('bars')) {
      Object.assign(xAxis, {min: 0, max: range => Math.floor(range.max) + (has('guide') ? 0 : 1), minInterval: 1});
      Object.assign(xAxis.axisLabel, {showMinLabel: false, showMaxLabel: false});
    }
    return {
      grid: {left: 66, right: 18, top: 34, bottom: 44},
      legend: {show: names.length > 1, data: names, type: 'scroll', top: 4, right: 14, icon: 'roundRect', itemWidth: 14, itemHeight: 4},
      tooltip: {
        trigger: has('points') || has('bars') ? 'item' : 'axis', confine: true,
        formatter: items => tip([].concat(items).flatMap(describe)),
      },
      xAxis,
      yAxis: {...valueAxis(spec.yName, 50), scale: !spec.fromZero},
      // Without a zlevel, this ECharts warns whenever a line is pointed at.
      series: layers.map(layer => ({zlevel: 0, ...series(layer, colourOf(layer.name)), name: layer.name, color: colourOf(layer.name)})),
    };
  }

  function heat(spec, element) {
    const width = spec.columns.length;
    const data = spec.values.map((value, k) => [k % width, Math.floor(k / width), value]).filter(tile => tile[2] !== null);
    const limit = Math.max(0, ...data.map(tile => Math.abs(tile[2]))) || 1;
    const signed = data.some(tile => tile[2] < 0);
    const labelled = width <= 10 && spec.values.length <= MOST_LABELLED_TILES;
    const room = labels => CHARACTER * Math.max(...labels.map(label => label.length));
    const span = element.clientWidth;
    const rowRoom = Math.min(0.45 * span, 12 + room(spec.rows));
    const tile = Math.min(WIDEST_TILE, (span - rowRoom - 34) / width);
    const slanted = room(spec.columns) > tile;
    const below = slanted ? 20 + 0.72 * Math.min(130, room(spec.columns)) : 30;
    const left = Math.max(slanted ? below - 20 : 0, 16 + rowRoom);
    const right = Math.max(18, Math.min(span - left - width * tile, span - 240));
    const height = Math.min(labelled ? 30 : 18, 660 / spec.rows.length) * spec.rows.length;
    element.style.height = Math.round(36 + height + below) + 'px';
    const xAxis = categoryAxis(spec.columns, 130);
    Object.assign(xAxis.axisLabel, slanted ? {rotate: 45, interval: Math.ceil(18 / tile) - 1} : {interval: 0});
    return {
      grid: {left, right, top: 36, bottom: below},
      tooltip: {confine: true, formatter: ({value}) => tip([spec.rows[value[1]], spec.columns[value[0]], number(value[2], 4)])},
      xAxis,
      yAxis: {...categoryAxis(spec.rows, rowRoom + 8), inverse: true},
      visualMap: {
        min: signed ? -limit : 0, max: limit, inRange: {color: signed ? DIVERGING : SEQUENTIAL}, hoverLink: false,
        orient: 'horizontal', right: right - 4, top: 2, itemWidth: 10, itemHeight: 120,
        text: [number(limit, 2), signed ? number(-limit, 2) : '0'],
      },
      series: [{
        type: 'heatmap', data, progressive: 0,
        label: {show: labelled, fontSize: 11, formatter: ({value}) => number(Math.abs(value[2]) < limit / 1000 ? 0 : value[2], 2)},
        itemStyle: labelled ? {borderColor: '#fff', borderWidth: 1} : {},
      }],
    };
  }

  const specs = JSON.parse(document.getElementById('charts').textContent);
  const elements = [...document.querySelectorAll('.chart')];
  specs.forEach((spec, k) => elements[k].parentNode.classList.toggle('wide', spec.type === 'heat' && spec.columns.length > 20));

  function draw() {
    // Heat maps set their own height, so all are laid out before any is drawn.
    const options = specs.map((spec, k) => spec.type === 'heat' ? heat(spec, elements[k]) : plot(spec));
    elements.forEach((element, k) => {
      const chart = echarts.getInstanceByDom(element) || echarts.init(element);
      chart.resize();
      chart.setOption({...options[k], animation: false}, true);
    });
    document.body.dataset.drawn = elements.length;
  }

  let pending;
  window.addEventListener('resize', () => {
    clearTimeout(pending);
    pending = setTimeout(draw, 100);
  });
  draw();
})();
