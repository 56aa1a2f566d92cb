"""Charts and sliders for Python users (docs/notebooks.md). `dashboard` exports these names."""

from dashboard.notebook.charts import chart, chart_names
from dashboard.notebook.explorer import explore

__all__ = ["chart", "chart_names", "explore"]
