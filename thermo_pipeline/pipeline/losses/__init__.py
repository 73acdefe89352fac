"""From temperatures and areas to watts, a year, their ranges, and the state of the insulation."""
