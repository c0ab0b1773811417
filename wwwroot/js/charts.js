// Chart.js defaults for the portal.
