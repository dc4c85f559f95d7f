-- Runs the OSRM profile that VRPTW_PROFILE names, for a vehicle of its own size.

local profile = dofile(os.getenv("VRPTW_PROFILE"))
local is_heavy = os.getenv("VRPTW_HEAVY") ~= nil
local size = {}
for _, measure in ipairs { "weight", "height", "width", "length" } do
  size[measure] = tonumber(os.getenv("VRPTW_" .. measure:upper()) or "")
end
if next(size) == nil then
  return profile
end
size.weight = size.weight and 1000 * size.weight

local measures = require("lib/measure")
local TOP_SPEED = 80
local LIMITS = {
  weight = { measures.get_max_weight, "maxweight", "maxweightrating" },
  height = { measures.get_max_height, "maxheight" },
  width = { measures.get_max_width, "maxwidth" },
  length = { measures.get_max_length, "maxlength" },
}

-- OSRM heeds only the first limit that it finds on a way, few on a node, and none for lorries alone.
local function is_too_large(object)
  for measure, own in pairs(size) do
    local read = LIMITS[measure][1]
    for index = 2, #LIMITS[measure] do
      local key = LIMITS[measure][index]
      for _, tag in ipairs { key, is_heavy and key .. ":hgv" or nil } do
        local text = object:get_value_by_key(tag)
        local limit = text and read(text)
        if limit and limit < own then
          return true
        end
      end
    end
  end
  return false
end

local function setup()
  local settings = profile.setup()
  for measure, own in pairs(size) do
    settings["vehicle_" .. measure] = own
  end
  if is_heavy then
    settings.vehicle_max_speed = TOP_SPEED
    table.insert(settings.access_tags_hierarchy, 1, "hgv")
    table.insert(settings.restrictions, 1, "hgv")
  end
  return settings
end

local function process_node(settings, node, ...)
  if is_too_large(node) then
    obstacle_map:add(node, Obstacle.new(obstacle_type.barrier))
  elseif profile.process_node then
    profile.process_node(settings, node, ...)
  end
end

local function process_way(settings, way, ...)
  if is_too_large(way) then
    return
  end
  if is_heavy then
    local limit = measures.get_max_speed(way:get_value_by_key("maxspeed:hgv")) or math.huge
    settings.vehicle_max_speed = math.min(TOP_SPEED, limit * settings.speed_reduction)
  end
  profile.process_way(settings, way, ...)
end

return setmetatable(
  { setup = setup, process_node = process_node, process_way = process_way }, { __index = profile }
)
