// What every chart shares: defaults, intervals and tooltips. A point is { x, y, low, high }; a gap has no y.
// A point whose x is measured too has a name, and may have xLow and xHigh.
(() => {
  const bandOpacity = 0.16;
  const bandRoom = 0.1;
  const clearBands = 3;
  const bandedRadius = 3;
  const whiskerHalfWidth = 4;
  const axisRoom = 70;
  const letterWidth = 7;
  const format = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 4 }).format;
  const formatExactly = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 10 }).format;
  const hasValue = point => point?.y !== undefined;
  const hasInterval = point => point?.low !== undefined;
  const isNamed = point => point?.name !== undefined;
  const isStacked = chart => chart.options.scales.yAxes[0].stacked;
  const isPlainLine = dataset => dataset.pointRadius === 0;
  const hasBand = dataset => dataset.pointRadius <= bandedRadius;

  /** A dataset's points, each with the pixels at which Chart.js has put it. */
  function placed(chart, index) {
    const meta = chart.getDatasetMeta(index);
    const pixelOf = value => chart.scales[meta.yAxisID].getPixelForValue(value);
    return chart.data.datasets[index].data.map((point, i) => ({
      point,
      x: meta.data[i]._model.x,
      y: meta.data[i]._model.y,
      left: chart.scales[meta.xAxisID].getPixelForValue(point.xLow ?? point.x),
      right: chart.scales[meta.xAxisID].getPixelForValue(point.xHigh ?? point.x),
      top: pixelOf(point.high),
      bottom: pixelOf(point.low),
    }));
  }

  function drawBand({ ctx: context, chartArea, data }, marks) {
    const stretches = [[]];
    for (const mark of marks) {
      if (hasInterval(mark.point)) {
        stretches.at(-1).push(mark);
      } else {
        stretches.push([]);
      }
    }
    context.beginPath();
    context.rect(chartArea.left, chartArea.top, chartArea.right - chartArea.left, chartArea.bottom - chartArea.top);
    context.clip();
    // Many bands on top of each other would hide their lines.
    context.globalAlpha = bandOpacity * Math.min(1, clearBands / data.datasets.length);
    for (const stretch of stretches.filter(stretch => stretch.length > 1)) {
      context.beginPath();
      stretch.forEach(mark => context.lineTo(mark.x, mark.top));
      stretch.reverse().forEach(mark => context.lineTo(mark.x, mark.bottom));
      context.fill();
    }
  }

  // A value between two gaps has no neighbour to be joined to, and would not show.
  function drawLoneValues(context, marks) {
    marks.forEach((mark, i) => {
      if (hasValue(mark.point) && !hasValue(marks[i - 1]?.point) && !hasValue(marks[i + 1]?.point)) {
        context.beginPath();
        context.arc(mark.x, mark.y, 2, 0, 2 * Math.PI);
        context.fill();
      }
    });
  }

  function drawWhiskers(context, marks) {
    context.lineWidth = 1.5;
    context.beginPath();
    for (const { x, top, bottom } of marks.filter(mark => hasInterval(mark.point))) {
      context.moveTo(x, top);
      context.lineTo(x, bottom);
      for (const y of [top, bottom]) {
        context.moveTo(x - whiskerHalfWidth, y);
        context.lineTo(x + whiskerHalfWidth, y);
      }
    }
    for (const { y, left, right } of marks.filter(mark => hasValue(mark.point) && mark.point.xLow !== undefined)) {
      context.moveTo(left, y);
      context.lineTo(right, y);
    }
    // Where whiskers run both ways, they would otherwise drown the curves.
    context.globalAlpha = marks.some(mark => isNamed(mark.point)) ? 0.45 : 1;
    context.stroke();
  }

  function drawEach(chart, draw) {
    chart.data.datasets.forEach((dataset, index) => {
      chart.ctx.save();
      chart.ctx.fillStyle = dataset.backgroundColor;
      chart.ctx.strokeStyle = dataset.borderColor ?? getComputedStyle(chart.canvas).color;
      draw(dataset, placed(chart, index));
      chart.ctx.restore();
    });
  }

  Chart.plugins.register({
    beforeInit: chart => (Chart.defaults.global.defaultFontFamily = getComputedStyle(chart.canvas).fontFamily),
    beforeDatasetsDraw: chart => drawEach(chart, (dataset, marks) => hasBand(dataset) && drawBand(chart, marks)),
    afterDatasetsDraw: chart => isStacked(chart) || drawEach(chart, (dataset, marks) => (hasBand(dataset) ? drawLoneValues : drawWhiskers)(chart.ctx, marks)),
  });

  // Thinned lines do not share their x values, so each offers the point nearest to the pointer.
  Chart.Interaction.modes.nearestOfEach = (chart, event) => {
    const { x, y } = Chart.helpers.getRelativePosition(event, chart);
    const isScatter = isNamed(chart.data.datasets[0]?.data[0]);
    const distance = element => Math.hypot(element._model.x - x, isScatter ? element._model.y - y : 0);
    const nearest = chart.data.datasets.flatMap((dataset, index) => {
      const elements = chart.getDatasetMeta(index).data.filter((_, i) => hasValue(dataset.data[i]));
      return elements.length ? [elements.reduce((best, element) => (distance(element) < distance(best) ? element : best))] : [];
    });
    const least = Math.min(...nearest.map(distance));
    return nearest.filter(element => distance(element) <= least + 4);
  };

  const pointOf = (item, data) => data.datasets[item.datasetIndex].data[item.index];
  Chart.helpers.merge(Chart.defaults.global, {
    maintainAspectRatio: false,
    animation: { duration: 0 },
    hover: { animationDuration: 0, intersect: false },
    legend: { display: false },
    tooltips: {
      mode: "nearestOfEach",
      intersect: false,
      position: "nearest",
      callbacks: {
        title: ([item], data) => data.labels?.[item.index] ?? (isNamed(pointOf(item, data)) ? "" : formatExactly(pointOf(item, data).x)),
        label(item, data) {
          const point = pointOf(item, data);
          const interval = hasInterval(point) ? ` (${format(point.low)} to ${format(point.high)})` : "";
          const label = [data.datasets[item.datasetIndex].label, point.name].filter(Boolean).join(", ");
          return `${label}: ${format(point.y)}${interval}${isNamed(point) ? ` at ${format(point.x)}` : ""}`;
        },
      },
    },
  });
  Chart.defaults.line.hover.mode = Chart.defaults.bar.hover.mode = "nearestOfEach";
  Chart.scaleService.updateScaleDefaults("category", {
    ticks: {
      // A label of a few lines reads better than a slanted one, if there is room for a word.
      callback(label, _, labels) {
        const letters = Math.floor((this.chart.width - axisRoom) / labels.length / letterWidth);
        return letters < 11 ? label : label.match(new RegExp(`\\S.{0,${letters - 1}}(?:-|(?= |$))|\\S+`, "g")) ?? label;
      },
    },
  });
  Chart.scaleService.updateScaleDefaults("linear", {
    ticks: { callback: value => formatExactly(value) },
    // Chart.js sizes an axis by the values alone, which would cut off their intervals. The very wide
    // band of a curve that only two seeds have reached is cut off all the same, or it would flatten the rest.
    afterDataLimits(axis) {
      const { min, max } = axis;
      for (const point of axis.isHorizontal() ? axis.chart.data.datasets.flatMap(dataset => dataset.data) : []) {
        axis.min = Math.min(axis.min, point.xLow ?? min);
        axis.max = Math.max(axis.max, point.xHigh ?? max);
      }
      for (const dataset of axis.isHorizontal() || isStacked(axis.chart) ? [] : axis.chart.data.datasets) {
        const room = isPlainLine(dataset) ? (max - min) * bandRoom : Infinity;
        const floor = isPlainLine(dataset) && min >= 0 ? Math.max(0, min - room) : min - room;
        for (const point of dataset.data.filter(hasInterval)) {
          axis.min = Math.min(axis.min, Math.max(point.low, floor));
          axis.max = Math.max(axis.max, Math.min(point.high, max + room));
        }
      }
    },
  });

  document.addEventListener("click", async ({ target }) => {
    const button = target.closest?.(".save-image");
    if (button) {
      const { saveImage } = await import("./save-image.js");
      await saveImage(button.closest("figure"), button.dataset.name);
    }
  });

  // ChartJs.Blazor never frees a chart, and fails on a canvas that has left the page while its data was on the way.
  const interop = window.ChartJsInterop;
  for (const name of ["setupChart", "updateChart"]) {
    const original = interop[name].bind(interop);
    interop[name] = config => {
      for (const [id, chart] of interop.BlazorCharts) {
        if (!chart.canvas.isConnected) {
          chart.destroy();
          interop.BlazorCharts.delete(id);
        }
      }
      const canDraw = name === "setupChart" ? document.getElementById(config.canvasId) : interop.BlazorCharts.has(config.canvasId);
      return Boolean(canDraw) && original(config);
    };
  }
})();
