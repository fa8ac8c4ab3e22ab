# How many batches of each product to bake, for profit against energy. The numbers are in bakery.dat.
set PRODUCTS;
param margin{PRODUCTS};
param power{PRODUCTS};
param hours{PRODUCTS};
param shift;
param rent;
param standby;

var batches{PRODUCTS} integer, >= 0, <= 3;

maximize profit: sum{p in PRODUCTS} margin[p] * batches[p] - rent;
minimize energy: sum{p in PRODUCTS} power[p] * batches[p] + standby;

subject to oven: sum{p in PRODUCTS} hours[p] * batches[p] <= shift;
subject to orders: sum{p in PRODUCTS} batches[p] >= 3;
end;
